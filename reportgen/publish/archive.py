"""A PDF's own record: attachments and page fingerprints, written in and read back."""

import datetime
import hashlib
import io
import json
import re
import zlib
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath
from typing import Any

import pikepdf
from pikepdf import Name

from reportgen import limits
from reportgen.publish.manifest import MANIFEST, RESULTS, as_json

_MEDIA = {".yaml": "application/yaml", ".json": "application/json", ".csv": "text/csv", ".png": "image/png"}
RECORD = Name("/ReportgenManifest")  # where a submission PDF, which may have no attachments, keeps its manifest


def unpack(stream: Any, limit: int = limits.MEMO_BYTES) -> bytes:
    """A stream's content, never inflated past the limit. One in a filter that reportgen does not use stays packed."""
    raw, filters = bytes(stream.read_raw_bytes()), stream.get(Name.Filter)
    if filters != Name.FlateDecode and filters != pikepdf.Array([Name.FlateDecode]):
        return raw
    try:
        data = zlib.decompressobj().decompress(raw, max(limit, 0) + 1)
    except zlib.error:
        return raw
    if len(data) > limit:
        raise ValueError(f"it unpacks to more than the limit of {limits.MEMO_BYTES:,} bytes")
    return data


def _drawn(drawing: Any, seen: set[tuple[int, int]]) -> Iterator[bytes]:
    """The instructions of a page or a form, and of whatever it draws by name."""
    contents = drawing.get(Name.Contents, drawing)
    named = drawing.get(Name.Resources, {}).get(Name.XObject, {})
    for stream in contents if isinstance(contents, pikepdf.Array) else [contents]:
        if isinstance(stream, pikepdf.Stream) and stream.objgen not in seen and len(seen) < 500:
            seen.add(stream.objgen)
            yield (data := unpack(stream))
            for name in dict.fromkeys(re.findall(rb"(/[\w.-]+)\s+Do\b", data)):
                if name.decode() in named:
                    yield from _drawn(named[name.decode()], seen)


def page_fingerprints(pdf: pikepdf.Pdf) -> list[str]:
    """A hash of all that each page draws. Spacing is left out, for tools re-space what they save."""
    found, size = [], 0
    for page in pdf.pages:
        digest = hashlib.sha256()
        for data in _drawn(page.obj, set()):
            digest.update(data.translate(None, b" \r\n\t"))
            if (size := size + len(data)) > limits.MEMO_BYTES:
                raise ValueError(f"it unpacks to more than the limit of {limits.MEMO_BYTES:,} bytes")
        found.append(digest.hexdigest())
    return found


def _name_fonts_as_whole(pdf: pikepdf.Pdf) -> None:
    """WeasyPrint tags every font's name as a subset's, though a submission's are embedded whole."""
    for _, font in pdf.pages[0].obj.Resources.Font.items():  # `values` needs pikepdf 10.3
        inner = font.DescendantFonts[0]
        name = Name("/" + str(font.BaseFont).rpartition("+")[2])
        font.BaseFont = inner.BaseFont = inner.FontDescriptor.FontName = name


def _attach(pdf: pikepdf.Pdf, files: Mapping[str, bytes], date: datetime.date) -> None:
    stamp = f"D:{date:%Y%m%d}000000Z"
    for name, data in files.items():
        pdf.attachments[name] = pikepdf.AttachedFileSpec(
            pdf,
            data,
            description=name,
            filename=name,
            mime_type=_MEDIA.get(PurePosixPath(name).suffix, "application/octet-stream"),
            creation_date=stamp,
            mod_date=stamp,
            relationship={RESULTS: Name.Data, MANIFEST: Name.Supplement}.get(name, Name.Source),
        )
    pdf.Root.AF = pikepdf.Array([pdf.attachments[name].obj for name in files])


def _declare_accessible(pdf: pikepdf.Pdf) -> None:
    """Claim PDF/UA-1 beside PDF/A, which must be told of the extra XMP property."""
    extension = (
        '<rdf:Description rdf:about="" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/" pdfuaid:part="1"/>'
        '<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"'
        ' xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"'
        ' xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">'
        '<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">'
        "<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>"
        "<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>"
        "<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>"
        '<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">'
        "<pdfaProperty:name>part</pdfaProperty:name><pdfaProperty:valueType>Integer</pdfaProperty:valueType>"
        "<pdfaProperty:category>internal</pdfaProperty:category>"
        "<pdfaProperty:description>Part of ISO 14289</pdfaProperty:description>"
        "</rdf:li></rdf:Seq></pdfaSchema:property></rdf:li></rdf:Bag></pdfaExtension:schemas></rdf:Description>"
    )
    metadata = pdf.Root.Metadata.read_bytes()
    if b"pdfuaid:part" not in metadata:
        pdf.Root.Metadata.write(metadata.replace(b"</rdf:RDF>", extension.encode() + b"</rdf:RDF>"))


def seal(plain: bytes, manifest: dict[str, Any], attachments: Mapping[str, bytes], date: datetime.date | None) -> bytes:
    """The finished memo. The manifest gains the pages' fingerprints, and goes inside."""
    with pikepdf.open(io.BytesIO(plain)) as pdf:
        manifest["pages"] = page_fingerprints(pdf)
        pdf.Root.PageMode = Name.UseOutlines
        submission = manifest["profile"] == "submission"
        if submission:
            _name_fonts_as_whole(pdf)
            pdf.Root[RECORD] = pikepdf.Array(re.findall(".{1,30000}", json.dumps(manifest)))  # PDF/A limits a string
        else:
            _attach(pdf, {**attachments, MANIFEST: as_json(manifest)}, date or datetime.date(2000, 1, 1))
            _declare_accessible(pdf)
        # Packed objects make the file smaller, but spoil the hints that fast web view relies on.
        packing = pikepdf.ObjectStreamMode.disable if submission else pikepdf.ObjectStreamMode.generate
        stream = io.BytesIO()
        pdf.save(
            stream,
            deterministic_id=True,
            linearize=submission,
            fix_metadata_version=False,
            object_stream_mode=packing,
        )
    return stream.getvalue()

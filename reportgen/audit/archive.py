"""A PDF's own record: attachments and page fingerprints, written in and read back."""

import datetime
import hashlib
import io
import json
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

import pikepdf
from pikepdf import Name

from reportgen.audit.manifest import MANIFEST, RESULTS, as_json

_MEDIA = {".yaml": "application/yaml", ".json": "application/json", ".csv": "text/csv", ".png": "image/png"}
RECORD = Name("/ReportgenManifest")  # where a submission PDF, which may have no attachments, keeps its manifest


def _feed(digest: Any, drawing: Any, depth: int = 0) -> None:
    """Add a page or a form, and whatever it draws by name. Spacing is left out, for tools re-space what they save."""
    contents = drawing.get(Name.Contents, drawing)
    for stream in contents if isinstance(contents, pikepdf.Array) else [contents]:
        if isinstance(stream, pikepdf.Stream):
            readable = stream.get(Name.Filter) in (None, Name.FlateDecode)
            data = stream.read_bytes() if readable else stream.read_raw_bytes()
            digest.update(data.translate(None, b" \r\n\t"))
            named = drawing.get(Name.Resources, {}).get(Name.XObject, {})
            for name in sorted(named.keys()) if depth < 4 else ():
                if f"{name} Do".encode() in data:
                    _feed(digest, named[name], depth + 1)


def page_fingerprints(pdf: pikepdf.Pdf) -> list[str]:
    """A hash of all that each page draws."""
    digests = [hashlib.sha256() for _ in pdf.pages]
    for digest, page in zip(digests, pdf.pages, strict=True):
        _feed(digest, page.obj)
    return [digest.hexdigest() for digest in digests]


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
    pdf.Root.PageMode = Name.UseOutlines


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
        submission = manifest["profile"] == "submission"
        if submission:
            pdf.Root[RECORD] = pikepdf.Array([json.dumps(manifest)[i : i + 30000] for i in range(0, len(json.dumps(manifest)), 30000)])
            pdf.Root.PageMode = Name.UseOutlines
        else:
            _attach(pdf, {**attachments, MANIFEST: as_json(manifest)}, date or datetime.date(2000, 1, 1))
            _declare_accessible(pdf)
        stream = io.BytesIO()
        pdf.save(stream, deterministic_id=True, linearize=submission, fix_metadata_version=False)
    return stream.getvalue()

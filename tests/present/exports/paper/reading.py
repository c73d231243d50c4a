import io

from pypdf import PdfReader

from sdvrp_core._present.exports.formats import export_bytes
from sdvrp_core._present.exports.paper.request import paper_for


def texts(pdf):
    reader = PdfReader(io.BytesIO(pdf))
    sizes = {(round(page.mediabox.width), round(page.mediabox.height)) for page in reader.pages}
    assert sizes == {(595, 842)}  # A4
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def pages(plans, *paper, **more):
    return texts(export_bytes(plans, ".pdf", paper=paper_for(plans, *paper), **more))

"""A script that turns JSON on standard input into the PDF on standard output.

It runs as a process of its own because Typst keeps the layouts of its last ten documents, which
would leave a server holding a gigabyte.
"""

import re
import sys
from pathlib import Path

import font_source_sans_pro
import typst

_TEMPLATE = Path(__file__).parent / "typst" / "main.typ"
_BEYOND_OUR_FONTS = re.compile("[\u0530-\u1dff\u2200-\U0010ffff]")


def main() -> None:
    content = sys.stdin.buffer.read().decode()
    # As an input, and not as part of the template, users' text is never read as markup.
    pdf = typst.compile(
        str(_TEMPLATE),
        sys_inputs={"content": content},
        font_paths=[font_source_sans_pro.font_directory],
        ignore_system_fonts=not _BEYOND_OUR_FONTS.search(content),
    )
    sys.stdout.buffer.write(pdf)


if __name__ == "__main__":
    main()

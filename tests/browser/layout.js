/* What overflows or overlaps on the page, as a list of sentences. */
() => {
  const faults = [];
  const main = document.querySelector('[data-testid="stMain"]');
  const SLACK = 1.5;
  const width = document.documentElement.clientWidth;
  if (main.scrollWidth > main.clientWidth + SLACK) faults.push("The page scrolls sideways");

  const scrolls = (style) => /auto|scroll/.test(style.overflowX + style.overflowY);
  const clips = (style) => style.overflowX !== "visible" || style.overflowY !== "visible";
  // Off-screen copies for screen readers, and the contents of what is folded away.
  const UNSEEN = "canvas, style, script, details:not([open]) > :not(summary)";
  const isSeen = (element) =>
    !element.closest(UNSEEN) && element.checkVisibility({ opacityProperty: true, visibilityProperty: true });

  /* The part of a box that its ancestors let through, and whether one cuts it off for good. */
  function inView(box, element) {
    let { left, right, top, bottom } = box;
    let cut = false, scrolled = false;
    for (let outer = element; outer !== main; outer = outer.parentElement) {
      const style = getComputedStyle(outer);
      if (!clips(style) || style.display === "inline") continue;
      const frame = outer.getBoundingClientRect();
      if (frame.width <= 2 || frame.height <= 2) return null;
      const beyond = left < frame.left - SLACK || right > frame.right + SLACK;
      scrolled ||= scrolls(style);
      // An ellipsis says that there is more, but a button must be read whole.
      const says = style.textOverflow === "ellipsis" && !outer.closest("button");
      cut ||= beyond && !scrolled && !says;
      [left, right] = [Math.max(left, frame.left), Math.min(right, frame.right)];
      [top, bottom] = [Math.max(top, frame.top), Math.min(bottom, frame.bottom)];
    }
    return { left, right, top, bottom, cut };
  }

  /* A chart's label may be turned, so its outline is four corners. */
  function corners(element, box) {
    let { left, right, top, bottom } = box;
    const turn = element instanceof SVGElement && element.closest("text").getScreenCTM();
    const isTurned = turn && Math.abs(turn.b) > 0.01;
    if (isTurned) {
      const own = element.closest("text").getBBox();
      [left, right, top, bottom] = [own.x, own.x + own.width, own.y, own.y + own.height];
    }
    const leading = (bottom - top) * 0.2; // a line's box is taller than its letters
    [left, right, top, bottom] = [left + 0.5, right - 0.5, top + leading, bottom - leading];
    const points = [[left, top], [right, top], [right, bottom], [left, bottom]].map((p) => new DOMPoint(...p));
    return isTurned ? points.map((point) => point.matrixTransform(turn)) : points;
  }

  const isApart = (a, b) =>
    [a, b].some((shape) =>
      [0, 1].some((n) => {
        const along = (p) => p.x * (shape[n + 1].x - shape[n].x) + p.y * (shape[n + 1].y - shape[n].y);
        const [p, q] = [a.map(along), b.map(along)];
        return Math.max(...p) <= Math.min(...q) || Math.max(...q) <= Math.min(...p);
      }),
    );

  const pieces = [];
  const walker = document.createTreeWalker(main, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (walker.nextNode()) {
    const node = walker.currentNode, element = node.parentElement;
    const text = node.data.trim().slice(0, 40);
    if (!text || !isSeen(element)) continue;
    range.selectNodeContents(node);
    const lines = [...range.getClientRects()];
    for (const line of lines) {
      const box = inView(line, element);
      if (box?.cut) faults.push(`“${text}” is cut off`);
      if (!box || box.right <= box.left || box.bottom <= box.top) continue;
      if (box.left < -SLACK || box.right > width + SLACK) faults.push(`“${text}” is off the page`);
      pieces.push({ text, box, whole: element.closest("text") ?? node, outline: corners(element, box) });
    }
    for (const word of lines.length > 1 ? node.data.matchAll(/(?<!\S)\p{L}{2,12}(?!\S)/gu) : []) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      if (new Set([...range.getClientRects()].filter((r) => r.width).map((r) => r.top)).size > 1)
        faults.push(`“${word[0]}” is broken across lines`);
    }
  }
  pieces.sort((a, b) => a.box.top - b.box.top);
  pieces.forEach((a, index) => {
    for (const b of pieces.slice(index + 1)) {
      if (b.box.top >= a.box.bottom) break;
      if (a.whole !== b.whole && !isApart(a.outline, b.outline)) faults.push(`“${a.text}” overlaps “${b.text}”`);
    }
  });

  const CONTROLS = 'button, input, iframe, [data-testid="stDataFrame"], .js-plotly-plot';
  const controls = [...main.querySelectorAll(CONTROLS)]
    .filter((element) => isSeen(element) && !element.parentElement.closest(CONTROLS))
    .map((element) => ({ element, box: inView(element.getBoundingClientRect(), element.parentElement) }))
    .filter(({ box }) => box && box.right - box.left > 4 && box.bottom - box.top > 4);
  const name = ({ element }) => `the ${element.localName} “${element.innerText.slice(0, 40)}”`;
  controls.forEach((a, index) => {
    if (a.box.left < -SLACK || a.box.right > width + SLACK) faults.push(`${name(a)} is off the page`);
    for (const b of controls.slice(index + 1)) {
      const across = Math.min(a.box.right, b.box.right) - Math.max(a.box.left, b.box.left);
      const down = Math.min(a.box.bottom, b.box.bottom) - Math.max(a.box.top, b.box.top);
      if (across > SLACK && down > SLACK) faults.push(`${name(a)} overlaps ${name(b)}`);
    }
  });
  return [...new Set(faults)];
}

// Keeps the names of centers from hiding each other, their symbols or the legend.
(() => {
  // Beyond this many, a name that finds no free place waits for a closer view.
  const ALWAYS_SHOWN = 20;

  const boxOf = (element) => element.getBoundingClientRect();
  const overlap = (a, b) =>
    Math.max(0, Math.min(a.right, b.right) - Math.max(a.left, b.left)) *
    Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));

  // Steps from under the symbol to each side of it, the most natural first.
  function steps(box, symbol) {
    const up = -symbol.height - box.height, aside = (box.width + symbol.width) / 2, lean = aside - symbol.width;
    return [[0, 0], [0, up], [aside, up / 2], [-aside, up / 2], [lean, 0], [-lean, 0], [lean, up], [-lean, up]];
  }

  spcp.spreadNames = (frame) => {
    const names = [...frame.querySelectorAll(".spcp-marker span")];
    for (const name of names) name.style.translate = "";
    const edges = boxOf(frame), taken = [...frame.querySelectorAll(".spcp-marker svg, .spcp-legend")].map(boxOf);
    const measured = names.map((name) => [name, boxOf(name), boxOf(name.previousElementSibling)]);
    for (const [name, box, symbol] of measured) {
      const choices = steps(box, symbol).map(([x, y]) => {
        const place = new DOMRect(box.x + x, box.y + y, box.width, box.height);
        const outside = box.width * box.height - overlap(place, edges);
        return {x, y, place, lost: taken.reduce((sum, other) => sum + overlap(place, other), outside)};
      });
      const best = choices.reduce((best, choice) => (choice.lost < best.lost - 1 ? choice : best));
      const shown = names.length <= ALWAYS_SHOWN || best.lost < 20;
      Object.assign(name.style, {translate: `${best.x}px ${best.y}px`, visibility: shown ? "" : "hidden"});
      if (shown) taken.push(best.place);
    }
  };
})();

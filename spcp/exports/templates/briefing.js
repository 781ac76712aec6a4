// Fits the app's maps for paper, where nobody can fold a legend away or zoom in on a name.
const maps = [];
L.Map.addInitHook(function () { maps.push(this); });

function moveLegendUnder(map) {
  const legend = map.viewer.legend.getContainer();
  map.getContainer().closest("figure").querySelector(".legend").append(...legend.querySelectorAll("label, p"));
  Object.assign(legend, {open: false, hidden: true});
}

const overlap = (a, b) =>
  Math.max(0, Math.min(a.right, b.right) - Math.max(a.left, b.left)) *
  Math.max(0, Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top));

// Each name takes the side of its symbol where it hides least and stays on the map.
function spreadNames(map) {
  const frame = map.getContainer(), edges = frame.getBoundingClientRect();
  const taken = [...frame.querySelectorAll(".spcp-marker svg")].map((symbol) => symbol.getBoundingClientRect());
  for (const name of frame.querySelectorAll(".spcp-marker span")) {
    name.style.translate = "";
    const box = name.getBoundingClientRect(), symbol = name.previousElementSibling.getBoundingClientRect();
    const up = -symbol.height - box.height, aside = (box.width + symbol.width) / 2, lean = aside - symbol.width;
    const steps = [
      [0, 0], [0, up], [aside, up / 2], [-aside, up / 2], [lean, 0], [-lean, 0], [lean, up], [-lean, up],
    ];
    const choices = steps.map(([x, y]) => {
      const place = new DOMRect(box.x + x, box.y + y, box.width, box.height);
      const hidden = taken.reduce((sum, other) => sum + overlap(place, other), -overlap(place, edges));
      return {x, y, place, hidden};
    });
    const best = choices.reduce((best, choice) => (choice.hidden < best.hidden - 1 ? choice : best));
    name.style.translate = `${best.x}px ${best.y}px`;
    taken.push(best.place);
  }
}

addEventListener("DOMContentLoaded", () => {
  for (const map of maps) {
    moveLegendUnder(map);
    map.viewer.fit();
    spreadNames(map);
    map.on("moveend", () => spreadNames(map));
    map.getContainer().closest("figure").addEventListener("change", () => spreadNames(map));
  }
});

// On paper a legend cannot be folded away, so each goes under its map, where it hides nothing.
const maps = [];
L.Map.addInitHook(function () { maps.push(this); });

addEventListener("DOMContentLoaded", () => {
  for (const map of maps) {
    const legend = map.viewer.legend.getContainer();
    map.getContainer().closest("figure").querySelector(".legend").append(...legend.querySelectorAll("label, p"));
    Object.assign(legend, {open: false, hidden: true});
    map.viewer.fit();
  }
});

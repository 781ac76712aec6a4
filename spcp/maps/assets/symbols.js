// Symbols and the legend. A planner's text reaches the page only through textContent.
(() => {
  const PATHS = {
    star: "M0-10 2.9-3.6 9.8-3 4.6 1.7 6.1 8.6 0 5-6.1 8.6-4.6 1.7-9.8-3-2.9-3.6Z",
    square: "M-8-8H8V8H-8Z",
    diamond: "M0-10 10 0 0 10-10 0Z",
    cross: "M-9-5-5-9 0-4 5-9 9-5 4 0 9 5 5 9 0 4-5 9-9 5-4 0Z",
    dot: "M-5 0A5 5 0 1 0 5 0 5 5 0 1 0-5 0",
    ring: "M-8 0A8 8 0 1 0 8 0 8 8 0 1 0-8 0",
    line: "M-10 0H10",
  };

  spcp.text = (tag, text, className = "") =>
    Object.assign(document.createElement(tag), {textContent: text, className, dir: "auto"});

  spcp.symbol = (layer, pixels) => {
    const shape = layer.shape ?? (layer.polygons.length ? "square" : "line");
    const hollow = !layer.shape || shape === "ring" || shape === "handle";
    const svg = L.SVG.create("svg"), path = svg.appendChild(L.SVG.create("path"));
    const set = (element, values) => Object.entries(values).forEach((pair) => element.setAttribute(...pair));
    set(svg, {viewBox: "-11 -11 22 22", width: pixels, height: pixels});
    set(path, {
      d: PATHS[shape] ?? PATHS.ring, fill: layer.colour, "fill-opacity": hollow ? 0.15 : 1,
      stroke: hollow ? layer.colour : "#111", "stroke-width": hollow ? 2.5 : shape === "dot" ? 0 : 1.2,
      "stroke-dasharray": layer.dash ?? "", "stroke-linejoin": "round",
    });
    return svg;
  };

  spcp.Legend = L.Control.extend({
    options: {position: "topright"},
    onAdd(map) {
      const box = L.DomUtil.create("details", "spcp-legend");
      box.open = map.getSize().x > 560;
      L.DomEvent.disableClickPropagation(box).disableScrollPropagation(box);
      return box;
    },
    fill({layers, note, words}, isShown, onSwitch) {
      const box = this.getContainer(), seen = new Set();
      box.replaceChildren(spcp.text("summary", words.legend));
      const points = layers.filter((layer) => layer.shape && layer.shape !== "ring").reverse();
      for (const layer of [...points, ...layers]) {
        if (!layer.label || seen.has(layer.key)) continue;
        seen.add(layer.key);
        const tick = Object.assign(document.createElement("input"), {type: "checkbox", checked: isShown(layer)});
        tick.onchange = () => onSwitch(layer, tick.checked);
        L.DomUtil.create("label", "", box).append(tick, spcp.symbol(layer, 15), spcp.text("span", layer.label));
      }
      if (note) box.append(spcp.text("p", note));
      box.hidden = !seen.size && !note;
    },
  });
})();

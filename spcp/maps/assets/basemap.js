// The offline background: borders and towns painted on canvas tiles, which repeat round the globe.
(() => {
  const LAND = "#f7f5ef", BORDER = "#b4aea3", LABEL = "#77736b", LABEL_REACH = 150;

  // Web Mercator, with the whole world from 0 to 1.
  const project = (lat, lon) => L.CRS.EPSG3857.latLngToPoint(L.latLng(lat, lon), -8);

  function decodeRing(steps) {
    const points = [];
    for (let i = 0, lon = 0, lat = 0; i < steps.length; i += 2) {
      lon += steps[i] / spcp.world.steps_per_degree;
      lat += steps[i + 1] / spcp.world.steps_per_degree;
      points.push(project(lat, lon));
    }
    return {points, box: L.bounds(points)};
  }

  const countries = spcp.world.countries.map(({name, bounds: [west, south, east, north], rings}) => ({
    name, rings: rings.map(decodeRing), width: (east - west) / 360,
    at: project((south + north) / 2, (west + east) / 2),
  }));
  const towns = spcp.world.towns.map(([name, lat, lon, zoom]) => ({name, zoom, at: project(lat, lon)}));

  function paintLand(pen, corner, scale) {
    Object.assign(pen, {fillStyle: LAND, strokeStyle: BORDER, lineJoin: "round"});
    for (const turn of [-1, 0, 1]) {
      const origin = corner.add([turn, 0]);
      const tile = L.bounds(origin, origin.add([256 / scale, 256 / scale])).pad(0.05);
      for (const country of countries) {
        const rings = country.rings.filter((ring) => tile.intersects(ring.box));
        if (!rings.length) continue;
        pen.beginPath();
        for (const ring of rings) {
          // Canvas loses precision on points far outside it, so close views are clipped first.
          const points = scale > 2 ** 16 ? L.PolyUtil.clipPolygon(ring.points, tile) : ring.points;
          points.forEach((point, i) =>
            pen[i ? "lineTo" : "moveTo"]((point.x - origin.x) * scale, (point.y - origin.y) * scale));
          pen.closePath();
        }
        pen.fill("evenodd");
        pen.stroke();
      }
    }
  }

  function paintLabels(pen, corner, scale, zoom) {
    const near = (places) => places
      .map((place) => [place.name, (place.at.x - corner.x) * scale, (place.at.y - corner.y) * scale])
      .filter(([, x, y]) => x > -LABEL_REACH && x < 256 + LABEL_REACH && y > -20 && y < 276);
    Object.assign(pen, {font: "11px sans-serif", fillStyle: LABEL});
    for (const [name, x, y] of near(towns.filter((town) => town.zoom <= zoom))) {
      pen.fillRect(x - 1, y - 1, 2, 2);
      pen.fillText(name, x + 4, y - 3);
    }
    Object.assign(pen, {font: "600 11px sans-serif", fillStyle: BORDER, textAlign: "center"});
    const legible = countries.filter(({name, width}) => zoom <= 6 && width * scale > 9 * name.length);
    for (const [name, x, y] of near(legible)) pen.fillText(name.toUpperCase(), x, y);
  }

  spcp.Basemap = L.GridLayer.extend({
    options: {zIndex: 0},
    createTile({x, y, z}) {
      const tile = document.createElement("canvas"), sharpness = 2;
      tile.width = tile.height = 256 * sharpness;
      const pen = tile.getContext("2d"), corner = L.point(x, y).divideBy(2 ** z);
      pen.scale(sharpness, sharpness);
      // Borders are good to a few km: any closer, and a coastal camp would seem to be at sea.
      if (z > 11) {
        pen.fillStyle = LAND;
        pen.fillRect(0, 0, 256, 256);
      } else {
        paintLand(pen, corner, 256 * 2 ** z);
      }
      paintLabels(pen, corner, 256 * 2 ** z, z);
      return tile;
    },
  });
})();

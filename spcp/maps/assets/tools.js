// What clicks on a map mean, and how they get back to Python.
(() => {
  const EVENTS_KEPT = 30, CLOSING_PIXELS = 10;

  spcp.Tools = class {
    constructor(viewer) {
      this.viewer = viewer;
      this.map = viewer.map;
      this.events = [];
      this.corners = [];
      this.sketch = L.layerGroup().addTo(this.map);
      this.map.on("click", (event) => this.click(event));
      this.map.on("keydown", ({originalEvent}) => originalEvent.key === "Escape" && this.outline([]));
    }

    use(tool) {
      if (tool === this.tool) return;
      this.tool = tool;
      this.outline([]);
      this.map.getContainer().dataset.tool = tool ?? "";
      this.map.doubleClickZoom[tool === "point" || tool === "outline" ? "disable" : "enable"]();
    }

    click(event) {
      if (this.tool === "pick") {
        this.send("picked", [event.latlng], this.viewer.nearest(event, "key")?.key);
      } else if (this.tool === "point" && event.originalEvent.detail < 2) {
        this.send("clicked", [event.latlng]);
      } else if (this.tool === "outline") {
        const touches = (corner) =>
          corner && this.map.latLngToContainerPoint(corner).distanceTo(event.containerPoint) < CLOSING_PIXELS;
        if (!touches(this.corners[0]) && !touches(this.corners.at(-1))) {
          this.outline([...this.corners, event.latlng]);
        } else if (this.corners.length >= 3) {
          this.send("outlined", this.corners);
          this.outline([]);
        }
      }
    }

    outline(corners) {
      this.corners = corners;
      this.sketch.clearLayers();
      if (!corners.length) return;
      const style = {color: "#d55e00", weight: 2, interactive: false};
      this.sketch.addLayer(L.polygon(corners, {...style, dashArray: "5 5", fillOpacity: 0.1}));
      corners.forEach((corner, i) =>
        this.sketch.addLayer(L.circleMarker(corner, {...style, radius: i ? 3 : 7, fillColor: "#fff", fillOpacity: 1})));
    }

    // streamlit-folium returns `drawnItems` as "all_drawings" after a "draw:created". It waits for a
    // pause first, so recent events are all sent, and Python skips those that it has seen.
    send(kind, points, key = null) {
      const turn = points[0].wrap().lng - points[0].lng;
      const id = `${Date.now()}-${Math.random()}`;
      const event = {id, kind, key, points: points.map(({lat, lng}) => [lng + turn, lat])};
      this.events = [...this.events, event].slice(-EVENTS_KEPT);
      window.drawnItems = {toGeoJSON: () => ({features: this.events})};
      this.map.fire("draw:created", {});
    }
  };
})();

// One plane on a Leaflet map: the globe, or the metres of flat models.

class PlaneMap {
  /** Fills a node. The pane gives the scene to draw, and is told of clicks and of the user's moves. */
  constructor(plane, node, pane) {
    Object.assign(this, { plane, pane, onGlobe: plane === GLOBE, land: [] });
    this.tiled = this.onGlobe && Boolean(pane.feed.tiles);
    const projection = this.onGlobe ? { minZoom: 0, maxZoom: 24 } : { crs: L.CRS.Simple, minZoom: -24, maxZoom: 16 };
    this.map = L.map(node, { ...projection, zoomAnimation: false, zoomSnap: 0, attributionControl: false }).setView([0, 0], this.onGlobe ? 2 : -4);
    if (this.tiled) L.tileLayer(pane.feed.tiles, { maxNativeZoom: 18, maxZoom: 24 }).addTo(this.map);
    this.showScale();
    this.canvas = node.appendChild(element('canvas'));
    this.map.on('move resize', () => this.redraw());
    this.map.on('move', () => this.steering || pane.moved());
    this.map.on('moveend', () => this.fetchLand());
    this.map.on('click', ({ containerPoint }) => this.pick([containerPoint.x, containerPoint.y]));
    this.map.on('mousemove', ({ latlng }) => pane.point(latlng));
    this.watcher = new ResizeObserver(() => this.steer(() => this.map.invalidateSize()));
    this.watcher.observe(node);
  }

  remove() {
    this.watcher.disconnect();
    this.map.remove();
    this.canvas.remove();
    this.removed = true;
  }

  /** Leaflet's bar, in the user's units. It is true at the middle of the view. */
  showScale() {
    this.scale?.remove();
    this.scale = new Scale({ imperial: false, maxWidth: 130 }).addTo(this.map);
  }

  /** West, south, east and north, with a margin so that a pan does not show an empty edge. */
  box(margin) {
    return this.map.getBounds().pad(margin).toBBoxString();
  }

  async fetchLand() {
    if (!this.onGlobe || this.tiled) return;
    const box = (this.landBox = this.box(0.3));
    const land = await this.pane.feed.land(box).catch(() => null);
    if (box !== this.landBox || this.removed) return;
    if (land) this.land = land;
    else setTimeout(() => this.removed || this.fetchLand(), 2000);
    this.redraw();
  }

  /** Makes a move that is not the user's own. */
  steer(move) {
    this.steering = true;
    move();
    this.steering = false;
  }

  /** Something that stays in one place is shown with this many metres about it. */
  fit({ west, south, east, north }, margin) {
    const bounds = L.latLngBounds([south, west], [north, east]);
    const { lat, lng } = bounds.getCenter();
    bounds.extend(this.onGlobe ? L.latLng(lat, lng).toBounds(2 * margin) : [[lat - margin, lng - margin], [lat + margin, lng + margin]]);
    this.steer(() => this.map.fitBounds(bounds, { paddingTopLeft: [36, 56], paddingBottomRight: [36, 36], animate: false }));
  }

  /** Shows some places. If they are well in view already and not tiny there, the map stays. */
  reveal(places, margin) {
    const ring = this.onGlobe ? 360 : 0;
    let last = this.map.getCenter().lng;
    const bounds = L.latLngBounds(places.toReversed().map(({ x, y }) => [y, (last = nearest(x, last, ring))]));
    const view = this.map.getBounds();
    const metres = this.map.distance(view.getSouthWest(), view.getNorthEast());
    const needed = Math.max(2 * margin, this.map.distance(bounds.getSouthWest(), bounds.getNorthEast()));
    if (view.pad(-0.1).contains(bounds) && metres < 20 * needed && view.getEast() - view.getWest() < (ring / 2 || Infinity)) return;
    this.fit({ west: bounds.getWest(), south: bounds.getSouth(), east: bounds.getEast(), north: bounds.getNorth() }, Math.max(margin, 0.6 * needed));
  }

  holds({ x, y }) {
    return this.map.getBounds().contains([y, nearest(x, this.map.getCenter().lng, this.onGlobe ? 360 : 0)]);
  }

  copy(other) {
    this.steer(() => this.map.setView(other.map.getCenter(), other.map.getZoom(), { animate: false }));
  }

  /** Chooses the nearest mark or, failing one, the nearest track. */
  pick([across, down]) {
    const closest = (marks) => marks
      .map(({ point, thing }) => ({ thing, gap: Math.hypot(point[0] - across, point[1] - down) }))
      .filter(({ gap }) => gap < 14)
      .sort((a, b) => a.gap - b.gap)[0]?.thing;
    const vertices = () => [...this.pane.scene().standings].flatMap(([thing, { row }]) => route(thing.estimates, 0, row)
      .filter(Boolean).map((place) => ({ thing, point: this.pen.point(place) })));
    const thing = this.pen && (closest(this.pen.marks) ?? closest(vertices()));
    this.pane.page.choose(this.pane, thing ? keyOf(thing) : null, { stay: true });
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      if (!this.removed) this.draw();
    });
  }

  draw() {
    const pen = (this.pen = new Pen(this.canvas, this.map, this.onGlobe));
    const scene = this.pane.scene();
    pen.land(this.land);
    pen.grid();
    LAYERS.filter((layer) => !this.pane.hidden.has(layer)).forEach((layer) => layer.draw(pen, scene));
    pen.writeLabels();
  }
}

const Scale = L.Control.Scale.extend({
  _updateMetric(most) {
    const unit = most < units.far.size ? METRES : units.far;
    const power = 10 ** Math.floor(Math.log10(most / unit.size));
    const metres = unit.size * power * [5, 2, 1].find((times) => times * power * unit.size <= most * 1.000001);
    this._updateScale(this._mScale, amount(metres, unit), metres / most);
  },
});

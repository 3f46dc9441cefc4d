// Drawing on a map's canvas. A place has an x and a y on the map, and a point is a pair of pixels.

/** The radius, in sigmas, of the ellipse that holds 95% in two dimensions. */
const SIGMAS_95 = 2.4477;

const RADIAN = Math.PI / 180;
const EQUATOR = 6378137;

const DIAMOND = [[0, -6], [6, 0], [0, 6], [-6, 0]];
const TRIANGLE = [[0, -6], [5, 4], [-5, 4]];
const SQUARE = [[-3, -3], [3, -3], [3, 3], [-3, 3]];

/** Sizes and clears a canvas, and returns its context. */
function prepare(canvas) {
  const ratio = window.devicePixelRatio || 1;
  const [width, height] = [Math.round(canvas.clientWidth * ratio), Math.round(canvas.clientHeight * ratio)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const ink = canvas.getContext('2d');
  ink.setTransform(ratio, 0, 0, ratio, 0, 0);
  ink.clearRect(0, 0, width / ratio, height / ratio);
  return Object.assign(ink, { font: '11px system-ui, sans-serif', lineJoin: 'round' });
}

/** The 95% semi-axes of a covariance, and the angle of the longer, anticlockwise from east. */
function ellipseOf([xx, xy, yy]) {
  const spread = Math.hypot((xx - yy) / 2, xy);
  const [major, minor] = [1, -1].map((sign) => SIGMAS_95 * Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * spread)));
  return { major, minor, angle: Math.atan2(2 * xy, xx - yy) / 2 };
}

function covarianceAt(columns, row) {
  return columns.xy?.[row] == null ? null : [columns['s:x'][row] ** 2, columns.xy[row], columns['s:y'][row] ** 2];
}

/** One drawing of a Leaflet map. It projects by itself, since it may have 100,000 places to. */
class Pen {
  constructor(canvas, map, onGlobe) {
    Object.assign(this, { ink: prepare(canvas), width: canvas.clientWidth, height: canvas.clientHeight, onGlobe, labels: [], marks: [] });
    this.ring = onGlobe ? 360 : 0;
    this.size = 2 ** map.getZoom() * (onGlobe ? 256 : 1);
    this.corner = map.getPixelBounds().min;
    this.middle = { x: map.getCenter().lng, y: map.getCenter().lat };
  }

  /** On the globe this is Web Mercator, on the turn of the world that x says. */
  project(x, y) {
    if (!this.onGlobe) return [x * this.size - this.corner.x, -y * this.size - this.corner.y];
    const north = Math.atanh(Math.sin(Math.max(-89, Math.min(y, 89)) * RADIAN)) / (2 * Math.PI);
    return [(x / 360 + 0.5) * this.size - this.corner.x, (0.5 - north) * this.size - this.corner.y];
  }

  /** The same on the turn that is in view. */
  point({ x, y }) {
    return this.project(nearest(x, this.middle.x, this.ring), y);
  }

  /** The pixels in a metre at a place. */
  scale({ y }) {
    return this.onGlobe ? this.size / (2 * Math.PI * EQUATOR * Math.cos(y * RADIAN)) : this.size;
  }

  shows([across, down], margin = 0) {
    return across >= -margin && down >= -margin && across <= this.width + margin && down <= this.height + margin;
  }

  /** Where a great circle leads. Its step is stretched to WGS 84's curvatures where it starts. */
  toward({ x, y }, bearing, metres) {
    const [east, north] = [Math.sin(bearing * RADIAN), Math.cos(bearing * RADIAN)];
    if (!this.onGlobe) return { x: x + metres * east, y: y + metres * north };
    const [sin, cos, arc] = [Math.sin(y * RADIAN), Math.cos(y * RADIAN), metres / EQUATOR];
    const end = sin * Math.cos(arc) + cos * Math.sin(arc) * north;
    const flattening = 1 - 0.00669438 * sin * sin;
    return {
      x: x + (Math.sqrt(flattening) * Math.atan2(east * Math.sin(arc) * cos, Math.cos(arc) - sin * end)) / RADIAN,
      y: y + (flattening ** 1.5 / (1 - 0.00669438)) * (Math.asin(end) / RADIAN - y),
    };
  }

  /** The places of an arc about a centre, clockwise from a bearing. */
  arc(centre, radius, start = 0, width = 360) {
    return Array.from({ length: 73 }, (unused, i) => this.toward(centre, start + (width * i) / 72, radius));
  }

  /** Adds a line to the path, going the short way round the globe. A null breaks it. */
  trace(places) {
    let [last, drawing] = [this.middle.x, false];
    for (let i = places.length - 1; i >= 0; i--) {
      if (places[i]) {
        last = nearest(places[i].x, last, this.ring);
        const [across, down] = this.project(last, places[i].y);
        if (drawing) this.ink.lineTo(across, down);
        else this.ink.moveTo(across, down);
      }
      drawing = Boolean(places[i]);
    }
  }

  /** Adds rings to the path. Each has x and y in turn, and is moved east by so much. */
  traceRings(rings, shift = 0) {
    for (const ring of rings) {
      for (let i = 0; i < ring.length; i += 2) this.ink[i ? 'lineTo' : 'moveTo'](...this.project(ring[i] + shift, ring[i + 1]));
    }
  }

  /** Fills and strokes the path that `outline` makes, as far as the style asks. */
  paint({ stroke, fill: inside, width = 1, dash = [] }, outline) {
    const { ink } = this;
    ink.beginPath();
    outline();
    if (inside) Object.assign(ink, { fillStyle: inside }).fill('evenodd');
    if (stroke) {
      ink.setLineDash(dash);
      Object.assign(ink, { strokeStyle: stroke, lineWidth: width }).stroke();
    }
  }

  line(places, style) {
    this.paint(style, () => this.trace(places));
  }

  circle(point, radius, style) {
    this.paint(style, () => this.ink.arc(...point, radius, 0, 2 * Math.PI));
  }

  symbol([across, down], corners, style) {
    this.paint(style, () => {
      corners.forEach(([right, below]) => this.ink.lineTo(across + right, down + below));
      this.ink.closePath();
    });
  }

  square([across, down], side, colour) {
    Object.assign(this.ink, { fillStyle: colour }).fillRect(across - side / 2, down - side / 2, side, side);
  }

  /** The covariance's north may be some degrees east of true. */
  ellipse(place, covariance, colour, convergence) {
    const { major, minor, angle } = ellipseOf(covariance);
    const scale = this.scale(place);
    if (!(major * scale > 2)) return;
    this.paint({ stroke: `${colour}99`, fill: `${colour}1c` },
      () => this.ink.ellipse(...this.point(place), major * scale, minor * scale, (convergence ?? 0) * RADIAN - angle, 0, 2 * Math.PI));
  }

  /** Asks for a text beside a point. Where texts would overlap, the lowest rank is written. */
  label(point, text, colour, rank) {
    if (this.shows(point)) this.labels.push({ point, text: text.length > 28 ? `${text.slice(0, 27)}…` : text, colour, rank });
  }

  writeLabels() {
    const { ink } = this;
    const taken = this.marks.length > 400 ? [] : this.marks.map(({ point: [across, down] }) => ({ left: across - 4, right: across + 4, base: down + 4 }));
    const isFree = (box) => box.left >= 0 && box.right <= this.width
      && taken.every((other) => box.left > other.right || box.right < other.left || Math.abs(box.base - other.base) > 12);
    ink.setLineDash([]);
    for (const { point: [across, down], text, colour, rank } of this.labels.sort((a, b) => a.rank - b.rank).slice(0, 250)) {
      ink.font = `${rank ? '11px' : 'bold 12px'} system-ui, sans-serif`;
      const { width } = ink.measureText(text);
      const boxes = [[11, -6], [11, 14], [-11 - width, -6], [-11 - width, 14], [-width / 2, -14], [-width / 2, 23], [-width / 2, -28], [-width / 2, 37]]
        .map(([right, below]) => ({ left: across + right, right: across + right + width, base: down + below }));
      const box = boxes.find(isFree) ?? (rank === 0 && boxes[0]);
      if (!box) continue;
      taken.push(box);
      Object.assign(ink, { strokeStyle: '#ffffffcc', lineWidth: 3, fillStyle: colour }).strokeText(text, box.left, box.base);
      ink.fillText(text, box.left, box.base);
    }
  }

  /** Each of some boxes of land covers what the ones before it have there. */
  land(lands) {
    for (const { box, rings } of lands) {
      const turn = nearest(box.west, this.middle.x - (box.east - box.west) / 2, 360) - box.west;
      for (const shift of box.east - box.west === 360 ? [turn - 360, turn, turn + 360] : [turn]) {
        const [[left, top], [right, bottom]] = [this.project(box.west + shift, box.north), this.project(box.east + shift, box.south)];
        if (right < 0 || left > this.width) continue;
        this.ink.save();
        this.paint({}, () => this.ink.rect(left + 1, top, right - left - 2, bottom - top));
        this.ink.clip();
        this.ink.clearRect(0, 0, this.width, this.height);
        this.paint({ fill: '#f1eee2', stroke: '#cfc8ae' }, () => this.traceRings(rings, shift));
        this.ink.restore();
      }
    }
  }

  /** Lines at round metres, or at round degrees of latitude and longitude. */
  grid() {
    const most = (this.onGlobe ? 360 : 1) * (170 / this.size);
    const power = 10 ** Math.floor(Math.log10(most));
    const step = power * [5, 2, 1].find((times) => times * power <= most * 1.000001);
    const digits = (value) => value.toLocaleString('en', { maximumFractionDigits: 7 });
    const text = (value, signs) => {
      if (this.onGlobe) return `${digits(Math.abs(value))}°${signs[value < 0 ? 1 : 0]}`;
      return step >= 1000 ? `${digits(value / 1000)} km` : `${digits(value)} m`;
    };
    this.ink.fillStyle = SOFT;
    this.paint({ stroke: '#5b6b7b1f' }, () => {
      for (let i = -40; i <= 40; i++) {
        const [x, y] = [this.middle.x, this.middle.y].map((middle) => (Math.round(middle / step) + i) * step);
        const [across, down] = this.project(x, y);
        if (across > 0 && across < this.width) this.ink.rect(across, -1, 0, this.height + 2);
        if (across > 140 && across < this.width - 40) this.ink.fillText(text(nearest(x, 0, this.ring), 'EW'), across + 3, this.height - 22);
        if (down < 0 || down > this.height || (this.onGlobe && Math.abs(y) > 85)) continue;
        this.ink.rect(-1, down, this.width + 2, 0);
        if (down > 90 && down < this.height - 36) this.ink.fillText(text(y, 'NS'), 4, down - 3);
      }
    });
  }
}

// What the report and the live view both draw on a canvas. A point is a pair of pixels, across and down.

/** The radius, in sigmas, of the ellipse that holds 95% in two dimensions. */
const SIGMAS_95 = 2.4477;

const DIAMOND = [[0, -5], [5, 0], [0, 5], [-5, 0]];
const TRIANGLE = [[0, -6], [5, 4], [-5, 4]];

/** Sizes and clears a canvas, and returns its pen. */
function prepare(canvas) {
  const ratio = window.devicePixelRatio || 1;
  Object.assign(canvas, { width: canvas.clientWidth * ratio, height: canvas.clientHeight * ratio });
  const pen = canvas.getContext('2d');
  pen.scale(ratio, ratio);
  return Object.assign(pen, { font: '11px system-ui, sans-serif', lineJoin: 'round' });
}

/** Adds a line through coordinates, which come as x and y in turn, to the pen's path. */
function trace(pen, coordinates, pixel) {
  for (let i = 0; i < coordinates.length; i += 2) pen[i ? 'lineTo' : 'moveTo'](...pixel(coordinates[i], coordinates[i + 1]));
}

function drawLand(pen, rings, pixel) {
  Object.assign(pen, { fillStyle: '#f1eee2', strokeStyle: '#cfc8ae', lineWidth: 1 });
  pen.beginPath();
  for (const ring of rings) trace(pen, ring, pixel);
  pen.fill('evenodd');
  pen.stroke();
}

/** Lines at round distances about a view's middle. Its scale is in pixels for each metre. */
function drawGrid(pen, { x, y, scale }, pixel) {
  const { clientWidth: width, clientHeight: height } = pen.canvas;
  const power = 10 ** Math.floor(Math.log10(130 / scale));
  const step = power * [5, 2, 1].find((times) => times * power * scale <= 130);
  const label = (metres) => (step >= 1000 ? `${short(metres / 1000)} km` : `${metres.toLocaleString('en')} m`);
  Object.assign(pen, { strokeStyle: '#5b6b7b22', fillStyle: SOFT, lineWidth: 1 });
  pen.beginPath();
  for (let i = -40; i <= 40; i++) {
    const [east, north] = [(Math.round(x / step) + i) * step, (Math.round(y / step) + i) * step];
    const [across, down] = pixel(east, north);
    pen.rect(across, -1, 0, height + 2);
    pen.rect(-1, down, width + 2, 0);
    if (across > 50) pen.fillText(label(east), across + 3, height - 5);
    if (down < height - 16) pen.fillText(label(north), 4, down - 3);
  }
  pen.stroke();
}

/** The 95% ellipse of a covariance in square metres. */
function drawEllipse(pen, point, [xx, xy, yy], scale, colour) {
  const spread = Math.hypot((xx - yy) / 2, xy);
  const radii = [1, -1].map((sign) => SIGMAS_95 * scale * Math.sqrt(Math.max(0, (xx + yy) / 2 + sign * spread)));
  if (!(radii[0] > 1)) return;
  Object.assign(pen, { strokeStyle: colour, fillStyle: `${colour}22`, lineWidth: 1 });
  pen.beginPath();
  pen.ellipse(...point, ...radii, -Math.atan2(2 * xy, xx - yy) / 2, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

function drawSymbol(pen, [across, down], corners) {
  pen.beginPath();
  corners.forEach(([right, below]) => pen.lineTo(across + right, down + below));
  pen.closePath();
  pen.stroke();
  pen.fill();
}

/** A target's present place, and its name unless that is null. */
function drawTarget(pen, [across, down], name, colour, chosen) {
  Object.assign(pen, { fillStyle: colour, font: chosen ? 'bold 12px system-ui, sans-serif' : '11px system-ui, sans-serif' });
  pen.beginPath();
  pen.arc(across, down, chosen ? 4.5 : 3, 0, 2 * Math.PI);
  pen.fill();
  if (name != null) pen.fillText(name, across + 7, down - 6);
}

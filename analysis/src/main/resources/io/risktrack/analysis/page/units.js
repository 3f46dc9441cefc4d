// Numbers, times and places as people read them. The data is in metres, seconds and degrees.

const METRES = { name: 'm', size: 1 };
const KILOMETRES = { name: 'km', size: 1000 };
const MILES = { name: 'NM', size: 1852 };
const KNOTS = { name: 'kn', size: 1852 / 3600 };
const DEGREES = { name: '°', size: 1 };
const PLAIN = { name: '', size: 1 };

const SYSTEMS = new Map([
  ['m/s', { far: KILOMETRES, speed: { name: 'm/s', size: 1 }, height: METRES }],
  ['km/h', { far: KILOMETRES, speed: { name: 'km/h', size: 1 / 3.6 }, height: METRES }],
  ['knots', { far: MILES, speed: KNOTS, height: METRES }],
  ['knots, feet', { far: MILES, speed: KNOTS, height: { name: 'ft', size: 0.3048 } }],
]);

/** The system that the user has chosen. */
const units = { ...SYSTEMS.get('m/s') };

/** The system that the makers of some logs work in, by the logs' formats and headings. */
function systemOf(logs) {
  const words = logs.flatMap(({ format, columns }) => [format, ...Object.values(columns)]).join(' ');
  if (/aircraft|SBS|ASTERIX|icao/i.test(words)) return 'knots, feet';
  if (/NMEA|Debrief|mmsi|\bsog|knots|(\b|_)(kn|kts?)\b/i.test(words)) return 'knots';
  return /km\/h|kmh|kph/i.test(words) ? 'km/h' : 'm/s';
}

/** The unit of a state's component or a sensor's value, if its name tells. */
function unitOf(name) {
  if (/^(x|y|range)$/.test(name)) return METRES;
  if (/^(v[xyz]|speed|range_rate)$/.test(name)) return units.speed;
  if (/^(bearing|elevation|course)$/.test(name)) return DEGREES;
  if (/^(z|altitude)$/.test(name)) return units.height;
  return { name: /frequency$/.test(name) ? 'Hz' : new Map([['turn_rate', '°/s'], ['time', 's']]).get(name) ?? '', size: 1 };
}

const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const FOUR_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });
const THREE_DIGITS = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

function short(value, format = FOUR_DIGITS) {
  return Number.isFinite(value) ? (Math.abs(value) >= 100 ? WHOLE : format).format(value) : '';
}

function counted(count, noun) {
  return `${short(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function percent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

function amount(value, { name, size }) {
  if (!Number.isFinite(value)) return '';
  return name ? `${short(value / size, THREE_DIGITS)}${name.startsWith('°') ? '' : '\u00a0'}${name}` : short(value);
}

function distance(metres) {
  return amount(metres, Math.abs(metres) < units.far.size ? METRES : units.far);
}

function direction(degrees) {
  return Number.isFinite(degrees) ? `${(((Math.round(10 * degrees) % 3600) + 3600) % 3600 / 10).toFixed(1).padStart(5, '0')}°` : '';
}

function duration(seconds) {
  const [size, name] = [[86400, 'days'], [3600, 'h'], [60, 'min']].find(([length]) => seconds >= 2 * length) ?? [1, 's'];
  return `${short(seconds < 10 * size ? Number((seconds / size).toPrecision(2)) : Math.round(seconds / size))} ${name}`;
}

/** The same value on the turn of a ring that is nearest to another. A ring of 0 is a line. */
function nearest(value, other, ring) {
  return ring && value != null && other != null ? value + ring * Math.round((other - value) / ring) : value;
}

function position({ x, y }, onGlobe) {
  const metres = (value) => short(Math.round(1000 * value) / 1000 || 0);
  if (!onGlobe) return `x ${metres(x)} m, y ${metres(y)} m`;
  const east = nearest(x, 0, 360);
  return `${Math.abs(y).toFixed(5)}° ${y < 0 ? 'S' : 'N'}, ${Math.abs(east).toFixed(5)}° ${east < 0 ? 'W' : 'E'}`;
}

/** A time in seconds since 1970, in UTC. */
function stamp(time, decimals = 0) {
  const whole = Math.floor(time + 1e-6);
  const fraction = decimals ? Math.min(Math.max(time - whole, 0), 1 - 10 ** -decimals).toFixed(decimals).slice(1) : '';
  return new Date(whole * 1000).toISOString().replace(/T(.*)\..*/, ' $1') + fraction;
}

/** Writes the times within a span, with no more of the date or of the second than tells them apart. */
function clockFor(from, to) {
  const decimals = Math.min(6, Math.max(0, Math.ceil(2 - Math.log10(to - from || 100))));
  return (time) => stamp(time, decimals).slice(time >= from - 43200 && Math.max(to, time) - from < 86400 ? 11 : 0);
}

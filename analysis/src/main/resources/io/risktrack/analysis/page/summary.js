// A replay's counts, warnings, scores and rejects.

/** Each has its key, its label for a cutoff in words, and its format. */
const SCORES = [
  ['rms', () => 'RMS error', short], ['p99', () => '99th percentile', short], ['inside_95', () => 'Truth in the 95% ellipse', percent],
  ['accuracy', () => 'Right labels', percent], ['held', (cutoff) => `Time held within ${cutoff}`, percent],
  ['ghosts', (cutoff) => `Track time with no truth within ${cutoff}`, percent], ['gospa', (cutoff) => `GOSPA, cut off at ${cutoff}`, short],
  ['gospa_localisation', () => 'GOSPA: localisation', short], ['gospa_missed', () => 'GOSPA: missed', short],
  ['gospa_false', () => 'GOSPA: false', short], ['switches', () => 'Identity switches', short], ['count', () => 'Estimates scored', short],
];

function summaryOf({ name, summary, thinned, rejects }) {
  const rejected = Object.values(summary.rejected).reduce((sum, count) => sum + count, 0);
  const figures = [['Targets', summary.targets], ['Estimates', summary.estimates], ['Records used', summary.used], ['Clutter', summary.clutter || null], ['Rejects', rejected]];
  return [
    element('h2', '', name),
    element('p', 'quiet', Object.entries(summary.models).map(([model, { filter }]) => `${model}: ${filter} filter`).join(', ')),
    element('div', 'figures', ...figures.map(([label, value]) => value != null && element('div', 'figure', element('b', '', short(value)), label))),
    ...summary.warnings.map((text) => element('p', 'warning', text)),
    thinned.length && element('p', 'note', `Thinned to keep this file small. ${thinned.join(' ')} Every alert is listed, and errors are those of the whole replay.`),
    scoreTable(summary),
    rejects.length && element('details', 'rejects', element('summary', '', 'Rejects'), element('div', 'scroll',
      table(['Reason', 'Source', 'Message', 'Record'], rejects.map(({ reason, source = {}, message, record }) => (
        [reason, `${source.file?.split('/').pop()}:${source.line ?? source.offset}`, message, record]))))),
  ];
}

function scoreTable(summary) {
  const columns = Object.entries(summary.models)
    .flatMap(([name, model]) => [[name, model.score], [`${name}, smoothed`, model.score_smoothed]])
    .filter(([, score]) => score);
  const metres = columns.find(([, score]) => score.cutoff)?.[1].cutoff;
  const rows = SCORES.filter(([key]) => columns.some(([, score]) => score[key] != null)).map(([key, label, format]) => (
    [label(metres ? `${short(metres)} m` : 'the cutoff'), ...columns.map(([, score]) => (score[key] == null ? '' : format(score[key])))]));
  return rows.length && element('section', 'scores', element('h3', '', 'Against the truth'),
    element('div', 'scroll', table(['', ...columns.map(([name]) => name)], rows)),
    element('p', 'quiet', 'Errors of place are in metres.', metres && " The replay's --cutoff sets how near a track must be to count."));
}

import { writeFileSync } from 'node:fs'
import { ENGINES } from './engines.js'
import { measureIn } from './in-engine.js'
import { ratioName } from './measure.js'

const PASSES = 3
const [LABEL_WIDTH, PANEL_WIDTH, TOP, ROW] = [130, 190, 88, 24]
/** Where 1× stands in a panel, and the width of a doubling. */
const [ORIGIN, DOUBLING] = [44, 30]
const [GREY, BLUE, ORANGE] = ['#57606a', '#0969da', '#bc4c00']

const text = (x, y, words, more = '') => `<text x="${x}" y="${y}" ${more}>${words}</text>`

function panel(left, title, ratios) {
  const x = (ratio) => Math.round(left + ORIGIN + DOUBLING * Math.log2(ratio))
  const bottom = TOP + ratios.length * ROW
  const bars = ratios.flatMap((ratio, i) => [
    `<path d="M${x(1)} ${TOP + i * ROW + 12}H${x(ratio)}" stroke="${ratio < 1 ? ORANGE : BLUE}" stroke-width="14"/>`,
    text(Math.max(x(1), x(ratio)) + 6, TOP + i * ROW + 16, ratioName(ratio)),
  ])
  return [
    text(x(1), TOP - 10, title, 'font-weight="bold"'),
    `<path d="M${x(1)} ${TOP}V${bottom}" stroke="${GREY}"/>`,
    text(x(1), bottom + 16, '1×', `text-anchor="middle" fill="${GREY}"`),
    ...bars,
  ]
}

/** Measures a short and a long input in this Node and in Chromium, and draws the ratios on a logarithmic scale. */
export async function writeChart(lib, machine) {
  const engines = {
    [`Node ${process.versions.node.split('.')[0]}`]: (await measureIn(lib, undefined, 'headline', '.', PASSES)).results,
    Chromium: (await ENGINES.Chromium('headline', '.', PASSES)).results,
  }
  const works = engines.Chromium.map(({ work }) => work.replace('.Default', ''))
  const panels = Object.entries(engines).flatMap(([engine, results]) =>
    ['32 B', '16 KiB'].map((size, column) => [`${engine}, ${size}`, results.map(({ ratios }) => ratios[column])]),
  )
  const title = 'Throughput of basefeed compared with the faster of @exodus/bytes and @scure/base'
  const [width, height] = [LABEL_WIDTH + panels.length * PANEL_WIDTH, TOP + works.length * ROW + 28]
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
    text(
      12,
      44,
      `${machine}. Chromium is without enableSimd(). Longer is faster; the scale is logarithmic.`,
      `fill="${GREY}"`,
    ),
    ...works.map((work, i) => text(12, TOP + i * ROW + 16, work)),
    ...panels.flatMap(([name, ratios], i) => panel(LABEL_WIDTH + i * PANEL_WIDTH, name, ratios)),
    '</svg>\n',
  ]
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), svg.join('\n'))
}

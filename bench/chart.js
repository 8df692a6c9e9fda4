import { writeFileSync } from 'node:fs'
import { ratioName } from './measure.js'

const [WIDTH, LEFT, TOP, ROW] = [760, 340, 64, 24]

/** Draws the 16 KiB ratios of the rows that have a floor against a checking peer. The scale is logarithmic. */
export function writeChart(results, machine) {
  const rows = results.filter(({ isHeadline, peer }) => isHeadline && !peer.includes('unchecked'))
  const x = (ratio) => Math.round(LEFT + 45 + 45 * Math.log2(ratio))
  const bottom = TOP + rows.length * ROW
  const text = (left, top, words, more = '') => `<text x="${left}" y="${top}" ${more}>${words}</text>`
  const grid = [1, 2, 4, 8, 16, 32, 64].flatMap((ratio) => [
    `<path d="M${x(ratio)} ${TOP}V${bottom}" stroke="${ratio === 1 ? '#57606a' : '#d8dee4'}"/>`,
    text(x(ratio), bottom + 16, `${ratio}×`, 'text-anchor="middle" fill="#57606a"'),
  ])
  const bars = rows.flatMap(({ work, peer, ratios: [, ratio] }, i) => {
    const top = TOP + i * ROW
    return [
      text(12, top + 16, work),
      text(LEFT, top + 16, peer, 'text-anchor="end" fill="#57606a"'),
      `<path d="M${x(1)} ${top + 12}H${x(ratio)}" stroke="${ratio < 1 ? '#bc4c00' : '#0969da'}" stroke-width="14"/>`,
      text(Math.max(x(1), x(ratio)) + 6, top + 16, ratioName(ratio)),
    ]
  })
  const title = 'Throughput of basefeed beside other libraries, at 16 KiB'
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 28}" font-family="sans-serif" font-size="12" fill="#1f2328">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(12, 24, title, 'font-size="15" font-weight="bold"'),
    text(12, 44, `${machine}. Longer is faster; the scale is logarithmic.`, 'fill="#57606a"'),
    ...grid,
    ...bars,
    '</svg>\n',
  ]
  writeFileSync(new URL('../docs/performance.svg', import.meta.url), svg.join('\n'))
}

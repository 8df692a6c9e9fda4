import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { median, ratioName, tableHead, tableRow } from './measure.js'
import { BASELINE, NODE, newFolder, ROOT, seconds, shell } from './processes.js'

const BIN = `"${join(ROOT, 'bench/node_modules/basefeed/dist/cli.cjs')}"`
const BASEFEED = `${NODE} ${BIN}`
const PEER = BASELINE ? `${NODE} "${join(BASELINE, 'dist/cli.cjs')}"` : 'basenc'

function ratioOf(ours, theirs, folder, before = ':') {
  const timed = (script) => {
    shell(before, folder)
    return seconds(script, folder)
  }
  const rounds = Array.from({ length: 7 }, () => [timed(ours), timed(theirs)])
  return `${ratioName(median(rounds.map(([our, their]) => their / our)))} (${median(rounds.map(([our]) => our)).toFixed(2)} s)`
}

export function compareWithBasenc() {
  const folder = newFolder()
  shell('head -c 256M /dev/urandom > data', folder)
  console.log(
    tableHead([`256 MiB, compared with ${BASELINE ? 'the baseline' : 'basenc'}`, 'File to /dev/null', 'Pipe to pipe']),
  )
  for (const flag of ['--base64', '--base32', '--base16', '--z85']) {
    shell(
      `basenc ${flag} data > text; ${BASEFEED} ${flag} data | cmp - text; ${BASEFEED} ${flag} -d text | cmp - data; sync`,
      folder,
    )
    for (const [args, file] of [
      [flag, 'data'],
      [`${flag} -d`, 'text'],
    ]) {
      const ways = [
        (program) => `${program} ${args} ${file} > /dev/null`,
        (program) => `cat ${file} | ${program} ${args} | cat > /dev/null`,
      ]
      console.log(tableRow([`\`${args}\``, ...ways.map((way) => ratioOf(way(BASEFEED), way(PEER), folder))]))
    }
  }
}

export function scale() {
  const folder = newFolder()
  const report = "process.on('exit', () => require('fs').appendFileSync('peaks', process.resourceUsage().maxRSS + ' '))"
  writeFileSync(join(folder, 'peak.cjs'), report)
  const watched = `${NODE} -r ./peak.cjs ${BIN}`
  console.log(tableHead(['Piped through encode and decode', 'Time', 'Ratio', 'Peak memory of either process']))
  let first
  for (const mebibytes of [512, 5120]) {
    const zeros = `head -c ${mebibytes}M /dev/zero`
    const time = seconds(`rm -f peaks; ${zeros} | ${watched} | ${watched} -d | cmp - <(${zeros})`, folder)
    const peak = Math.max(...shell('cat peaks', folder).trim().split(' '))
    first ??= time
    console.log(
      tableRow([`${mebibytes} MiB`, `${time.toFixed(1)} s`, ratioName(time / first), `${Math.round(peak / 1024)} MiB`]),
    )
  }
}

export function threads() {
  const folder = newFolder()
  shell('head -c 256M /dev/urandom > data', folder)
  console.log(tableHead(['256 MiB, file to file: two threads compared with one', 'Encode', 'Decode']))
  for (const name of ['Base64', 'Base16', 'Base10', 'Base46', 'Base85.Z85', 'Base91.Sortable']) {
    const program = `${BASEFEED} -f ${name}`
    shell(`${program} data -o text --threads 2; ${program} -d text -o out --threads 2; cmp data out; sync`, folder)
    const cells = ['data', '-d text'].map((args) => {
      const [two, one] = [2, 1].map((count) => `${program} ${args} -o out --threads ${count}`)
      return ratioOf(two, one, folder, 'rm -f out')
    })
    console.log(tableRow([name, ...cells]))
  }
}

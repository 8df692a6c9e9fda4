// Key files and data URLs, compared with a few lines of code that read only well-formed input.
import { rootCertificates } from 'node:tls'
import { compare, flat, isSame, median, ratioName, seededBytes, tableHead, tableRow } from './measure.js'

const BLOCK = /-----BEGIN ([^-]+)-----([^-]*)-----END \1-----/g

const pemByHand = (text) =>
  Array.from(text.matchAll(BLOCK), ([, label, body]) => ({ label, bytes: Buffer.from(body, 'base64') }))

const bodyOf = (url) => url.slice(url.indexOf(',') + 1)

/** About 60 KB once it is escaped. */
function drawing() {
  const [x, y, shade] = [300, 301, 302].map(seededBytes)
  const shape = (_, i) =>
    `<path id="p${i}" fill="#${shade[i].toString(16).padStart(2, '0').repeat(3)}" d="M${x[i]} ${y[i]}l${y[i]}.5,${x[i]}.25h12v-8z" stroke-linejoin="round" transform="rotate(${i} 128 128)"/>\n`
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 256 256">\n${Array.from({ length: 300 }, shape).join('')}</svg>`
}

function jobs({ decodeDataUrl, decodePem }) {
  const pem = (work, text) => ({
    work: `\`decodePem\` of ${work}`,
    peer: '`matchAll` and `Buffer.from`',
    text,
    ours: decodePem,
    theirs: pemByHand,
    bytesOf: (blocks) => Buffer.concat(blocks.map(({ bytes }) => bytes)),
  })
  const url = (work, text, peer, theirs) => ({
    work: `\`decodeDataUrl\` of ${work}`,
    peer,
    text,
    ours: (each) => decodeDataUrl(each).bytes,
    theirs,
    bytesOf: (bytes) => bytes,
  })
  const escaped = (work, text, encoding) =>
    url(work, text, '`decodeURIComponent` and `Buffer.from`', (each) =>
      Buffer.from(decodeURIComponent(bodyOf(each)), encoding),
    )
  const base64 = Buffer.from(seededBytes(48 << 10)).toString('base64')
  return [
    pem('one certificate', rootCertificates[0]),
    pem('`tls.rootCertificates`', rootCertificates.join('\n')),
    url('48 KiB in Base64', `data:image/png;base64,${base64}`, '`slice` and `Buffer.from`', (each) =>
      Buffer.from(bodyOf(each), 'base64'),
    ),
    escaped('SVG in percent escapes', `data:image/svg+xml,${encodeURIComponent(drawing())}`),
    escaped('Base64 with escapes', `data:image/png;base64,${encodeURIComponent(base64)}`, 'base64'),
    escaped('plain text', `data:text/plain,${'Ripe kiwis keep for a week. '.repeat(2000).trim()}`),
    escaped('plain text beyond ASCII', `data:text/plain,${'Zoë aß 世界の果物. '.repeat(2000).trim()}`),
  ]
}

export function run(lib, only, passes) {
  console.log(tableHead(['Task', 'Compared with', 'Text', 'Ratio', 'MB/s of text']))
  for (const { work, peer, ours, theirs, bytesOf, ...job } of jobs(lib).filter((each) => only.test(each.work))) {
    const text = flat(job.text)
    if (!isSame(bytesOf(ours(text)), bytesOf(theirs(text)))) throw new Error(`${work} and ${peer} disagree`)
    const runs = Array.from({ length: passes }, () =>
      compare(
        () => ours(text),
        () => theirs(text),
      ),
    )
    const kilobytes = Buffer.byteLength(text) / 1000
    const speed = kilobytes / median(runs.map(({ ms }) => ms))
    const ratio = ratioName(median(runs.map((each) => each.ratio)))
    console.log(tableRow([work, peer, `${kilobytes.toFixed(1)} KB`, ratio, speed.toFixed(0)]))
  }
}

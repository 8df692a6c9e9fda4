// Runs in a browser, and reports where the library differs from the browser's `atob` and `fetch`.
import { Base64, decodeDataUrl } from '../../dist/index.js'
import { ascii, hex } from '../support/common.js'
import { commonDataUrl, fuzzedBase64, seededRandom } from '../support/pasted.js'

async function resultOrRejected(read, isRejection) {
  try {
    return await read()
  } catch (error) {
    if (!isRejection(error)) throw error
    return 'rejected'
  }
}

async function compare(count, make, ours, theirs) {
  const report = { accepted: 0, rejected: 0, differences: [] }
  for (let seed = 0; seed < count; seed++) {
    const text = make(seededRandom(seed))
    const actual = await resultOrRejected(
      () => ours(text),
      (error) => error.name === 'MalformedEncodingException',
    )
    const expected = await resultOrRejected(
      () => theirs(text),
      (error) => /TypeError|InvalidCharacterError/.test(error.name),
    )
    report[expected === 'rejected' ? 'rejected' : 'accepted']++
    if (actual !== expected) report.differences.push({ text, actual, expected })
  }
  return report
}

function decoded(url) {
  const { mediaType, bytes } = decodeDataUrl(url)
  return `${mediaType} ${hex(bytes)}`
}

async function fetched(url) {
  const response = await fetch(url)
  return `${response.headers.get('content-type')} ${hex(new Uint8Array(await response.arrayBuffer()))}`
}

async function report() {
  return {
    atob: await compare(
      20_000,
      fuzzedBase64,
      (text) => hex(Base64.Web.decode(text)),
      (text) => hex(ascii(atob(text))),
    ),
    fetch: await compare(3000, commonDataUrl, decoded, fetched),
  }
}

fetch('/report', { method: 'POST', body: JSON.stringify(await report().catch((error) => `${error}\n${error.stack}`)) })

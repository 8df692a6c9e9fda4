import { peerRows, runRows, useEveryCodec } from './rows.js'

/** Our ratio to the fastest peer that checks its input, by work, at 16 KiB and 1 MiB. */
export async function besideBestPeers(lib) {
  useEveryCodec(lib)
  const rows = (await peerRows(lib)).filter(([, peer]) => !/unchecked|rfc4648/.test(peer.name))
  const best = {}
  for (const { work, ratios } of runRows(lib, rows, { print() {} })) {
    best[work] = ratios.slice(1).map((ratio, i) => Math.min(ratio, best[work]?.[i] ?? ratio))
  }
  return best
}

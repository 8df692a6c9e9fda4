import { version } from '../../package.json'
import { wrongType } from './input.js'

/**
 * The key of what codecs, configs and feeds keep from their users. It is registered, so that the ESM and CommonJS
 * builds of one release work together, and it holds the version, so that two releases refuse each other.
 */
export const INTERNALS = /* @__PURE__ */ Symbol.for(`basefeed ${version}`)

export function notOurs(kind: string, value: unknown): TypeError {
  return wrongType(`a ${kind} made with this release of basefeed`, value)
}

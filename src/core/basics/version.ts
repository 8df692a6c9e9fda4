import { wrongTypeError } from './input.js'

/** That of package.json, which a build with a file for each module cannot take in. A test holds the two together. */
export const VERSION = '1.2.0'

/**
 * The key of what codecs, configs and feeds keep from their users. It is registered, so that the ESM and CommonJS
 * builds of one release work together, and it holds the version, so that two releases refuse each other.
 */
export const INTERNALS = /* @__PURE__ */ Symbol.for(`basefeed ${VERSION}`)

export function wrongReleaseError(kind: string, value: unknown): TypeError {
  return wrongTypeError(`a ${kind} made with this release of basefeed`, value)
}

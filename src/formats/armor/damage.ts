// What editors, shells and proxies do to armor, where reading on would lose a block or give wrong bytes.
import { matchFrom } from '../../core/basics/regexp.js'
import { HINTS } from '../../core/pump/hints.js'
import { findBoundary, LONGEST_BOUNDARY } from './boundaries.js'

/** Each hint makes sense without its cause, since it may end the message of an error that the damage leads to. */
export interface Damage {
  reason: string
  hint: string
}

export const DAMAGED_BOUNDARY: Damage = {
  reason: 'a damaged boundary line',
  hint: 'a BEGIN or END line needs plain spaces, and five plain hyphens at each end, or four in an SSH2 key',
}
export const LONG_LABEL: Damage = { reason: 'too long a label', hint: 'a label may have up to 256 characters' }
export const LONG_NAME: Damage = { reason: 'too long a name', hint: 'a file name may have up to 1,024 characters' }
export const LONG_HEADERS: Damage = {
  reason: 'too long headers',
  hint: 'the headers of a block may have up to 65,536 characters',
}
export const STRAY_HEADER: Damage = {
  reason: 'a header out of place',
  hint: 'headers need lines of their own, between the BEGIN line and a blank line',
}
export const DOUBLED_BACKSLASHES: Damage = {
  reason: 'a line end that is escaped twice',
  hint: 'undo the doubled backslashes',
}
export const LOST_BACKSLASHES: Damage = {
  reason: "a body with 'n' for its line ends",
  hint: 'its backslashes were probably lost: quote the text in the shell',
}
export const PREFIXED_LINES: Damage = {
  reason: 'text in front of the END boundary',
  hint: 'the lines of the block have a prefix, as in a diff, a comment or a log: remove it',
}

export function percentDamage(): Damage {
  return { reason: 'an escaped BEGIN line', hint: HINTS.percent }
}

/** A form writes a space as `+`, and a second proxy escapes the `%` again. */
const ESCAPED_BEGIN = /-----BEGIN(?:%20|%2520|\+[\w+]{1,256}-----%)/y

export function isEscapedBeginAt(text: string, index: number): boolean {
  return matchFrom(ESCAPED_BEGIN, text, index) !== null
}

// Text from bytes has a character for each byte, so these also match in UTF-8 and in Windows-1252.
const TYPOGRAPHIC_DASH = /[\u2010-\u2015\u2212\x96\x97]|\xe2\x80[\x90-\x95]|\xe2\x88\x92/g
const ODD_SPACE = /\xc2\xa0|\xe2\x80\xaf|[\t\xa0\u202f]/g

/** A quick test, which most lines fail. */
const MAY_BE_BEGIN_LINE = /[^\r\n\w]{1,64}BEGIN/y
/** The rest of the line, which an escaped line end ends too. */
const LINE = /[^\r\n\\]{0,512}/y
const BEGIN_LINE = /^-+( *)BEGIN +([A-Z\d](?:-?[A-Z\d .#_])*)-+ *$/
/** With a space behind the hyphens, any other label is more likely a banner, such as `--- BEGIN LOG ---`. */
const KEY_LABEL = /KEY|CERTIFICATE|PGP|SSH2/

/** The damage of the line whose first visible character is at `index`, if it was meant as a BEGIN line. */
export function damageOfLine(text: string, index: number): Damage | undefined {
  if (!matchFrom(MAY_BE_BEGIN_LINE, text, index)) return undefined
  const line = matchFrom(LINE, text, index)?.[0] ?? ''
  const boundary = findBoundary(line, 0)
  // A PEM boundary counts wherever it stands, so more hyphens in front of it do no harm.
  if (boundary && (boundary.style !== 'ssh2' || boundary.start === 0)) return undefined
  if (line.startsWith('-----BEGIN ') && line.length > LONGEST_BOUNDARY) return LONG_LABEL
  const match = BEGIN_LINE.exec(line.replace(TYPOGRAPHIC_DASH, '-').replace(ODD_SPACE, ' '))
  if (!match) return undefined
  const [, gap, label] = match
  return gap === '' || KEY_LABEL.test(label) ? DAMAGED_BOUNDARY : undefined
}

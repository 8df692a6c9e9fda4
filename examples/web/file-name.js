// Chooses the name of a download.

/** Captures a name without the extensions that describe the encoded text, such as `.b64.txt`. */
const ENCODED_NAME = /^(.+?)(?:\.txt|\.(?:b\d\d|base\d\d|hex)(?:\.txt)?)$/i

/** Names a result after the file that it came from, if any: `logo.b64.txt` becomes `logo.png` if it holds a PNG. */
export function downloadName({ extension, type, isText }, isEncoding, sourceName) {
  if (isEncoding) return `${sourceName ?? 'encoded'}.txt`
  const stem = sourceName?.match(ENCODED_NAME)?.[1] ?? 'decoded'
  const detected = extension ?? type?.extension
  const named = stem.match(/\.(\w+)$/)?.[1].toLowerCase()
  // Many formats, such as .docx, are ZIP archives, so the name is the better evidence for those.
  if (named && [undefined, 'zip', named.replace('jpeg', 'jpg')].includes(detected)) return stem
  return `${stem}.${detected ?? (isText ? 'txt' : 'bin')}`
}

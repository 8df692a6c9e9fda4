// Chooses the name of a download.

/** The name of a download, given that of the file which it came from. */
export function downloadName({ extension, type, isText }, isEncoding, sourceName) {
  if (isEncoding) return `${sourceName ?? 'encoded'}.txt`
  // This undoes the name that encoding gives.
  const [, original] = sourceName?.match(/^(.+\.\w+)\.txt$/) ?? []
  return original ?? `decoded.${extension ?? type?.extension ?? (isText ? 'txt' : 'bin')}`
}

// Reads parts of a source, which is a string or a file.

export const sizeOf = (source) => (typeof source === 'string' ? source.length : source.size)

export const bytesOf = async (blob) => new Uint8Array(await blob.arrayBuffer())

/** A file gives one character for each byte, so that positions agree. */
export async function sliceOf(source, start, end) {
  const slice = source.slice(start, end)
  return typeof slice === 'string' ? slice : String.fromCharCode(...(await bytesOf(slice)))
}

export const HEAD_SIZE = 16 << 10

/** Enough of the start to tell what it is, without a byte order mark. */
export async function headOf(source) {
  const text = await sliceOf(source, 0, HEAD_SIZE)
  return { text: text.replace(/^(\ufeff|\xef\xbb\xbf)/, ''), isWhole: sizeOf(source) <= HEAD_SIZE }
}

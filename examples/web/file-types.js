// Identifies text and common file types from their bytes.

/** Any control character except tab, CR and LF. */
const CONTROL = /[^\t\n\r -~\xa0-\uffff]/

/** Returns a function that checks each chunk for printable UTF-8. Call it without a chunk at the end of the data. */
export function createTextValidator() {
  const decoder = new TextDecoder('utf-8', { fatal: true })
  return (chunk) => {
    try {
      return !CONTROL.test(decoder.decode(chunk, { stream: chunk !== undefined }))
    } catch {
      return false
    }
  }
}

export const SIGNATURE_SIZE = 1024

/**
 * A `signature` is matched against the first bytes and a `trailer` against the last, one character per byte.
 * Only images have a `mediaType`.
 */
const TYPES = [
  { name: 'PNG image', extension: 'png', mediaType: 'image/png', signature: /^\x89PNG\r\n/, trailer: /IEND/ },
  { name: 'JPEG image', extension: 'jpg', mediaType: 'image/jpeg', signature: /^\xff\xd8\xff/, trailer: /\xff\xd9/ },
  { name: 'GIF image', extension: 'gif', mediaType: 'image/gif', signature: /^GIF8[79]a/, trailer: /;\s*$/ },
  { name: 'WebP image', extension: 'webp', mediaType: 'image/webp', signature: /^RIFF.{4}WEBP/s },
  { name: 'AVIF image', extension: 'avif', mediaType: 'image/avif', signature: /^.{4}ftypavi[fs]/s },
  { name: 'BMP image', extension: 'bmp', mediaType: 'image/bmp', signature: /^BM.{4}\0{4}/s },
  {
    name: 'SVG image',
    extension: 'svg',
    mediaType: 'image/svg+xml',
    signature: /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg[\s>]/,
  },
  { name: 'PDF document', extension: 'pdf', signature: /^%PDF-/ },
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are bytes
  { name: 'ICO image', extension: 'ico', mediaType: 'image/x-icon', signature: /^\0\0\x01\0[^\0]\0.{3}\0.\0.\0/s },
  { name: 'ZIP archive', extension: 'zip', signature: /^PK\x03\x04/ },
  { name: 'gzip archive', extension: 'gz', signature: /^\x1f\x8b\x08/ },
  { name: 'MP3 audio', extension: 'mp3', signature: /^ID3[\x02-\x04]\0/ },
  { name: 'WebM video', extension: 'webm', signature: /^\x1aE\xdf\xa3/ },
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are bytes
  { name: 'MP4 video', extension: 'mp4', signature: /^.{4}ftyp(iso|mp4)/s },
  { name: 'WAV audio', extension: 'wav', signature: /^RIFF.{4}WAVE/s },
  { name: 'Ogg audio', extension: 'ogg', signature: /^OggS\0/ },
  { name: 'WOFF2 font', extension: 'woff2', signature: /^wOF2/ },
  // Used by PowerShell's -EncodedCommand.
  { name: 'UTF-16 text', extension: 'txt', charset: 'utf-16le', signature: /^(\xff\xfe)?([\t\n\r -~]\0){4}/ },
  { name: 'JSON', extension: 'json', signature: /^\s*(\[\s*)?\{\s*"[^"]*"\s*:/ },
]

/** Returns the type of the file that starts with `bytes`, or undefined if it is unknown. */
export function detectFileType(bytes) {
  const start = String.fromCharCode(...bytes.slice(0, SIGNATURE_SIZE))
  return TYPES.find(({ signature }) => signature.test(start))
}

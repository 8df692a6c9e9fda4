// Tells what bytes are.

/** Any control character but a tab and a line end. */
const CONTROL = /[^\t\n\r -~\xa0-\uffff]/

/** Tells, chunk by chunk, whether bytes are UTF-8 that can be shown. No chunk means the end. */
export function textWatcher() {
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

/** A signature is matched against the first bytes, taken as characters. `image` is the media type of a picture. */
const TYPES = [
  { name: 'PNG image', extension: 'png', image: 'image/png', signature: /^\x89PNG\r\n/ },
  { name: 'JPEG image', extension: 'jpg', image: 'image/jpeg', signature: /^\xff\xd8\xff/ },
  { name: 'GIF image', extension: 'gif', image: 'image/gif', signature: /^GIF8[79]a/ },
  { name: 'WebP image', extension: 'webp', image: 'image/webp', signature: /^RIFF.{4}WEBP/s },
  { name: 'AVIF image', extension: 'avif', image: 'image/avif', signature: /^.{4}ftypavi[fs]/s },
  { name: 'BMP image', extension: 'bmp', image: 'image/bmp', signature: /^BM.{4}\0{4}/s },
  {
    name: 'SVG image',
    extension: 'svg',
    image: 'image/svg+xml',
    signature: /^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<svg[\s>]/,
  },
  { name: 'PDF document', extension: 'pdf', signature: /^%PDF-/ },
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are bytes
  { name: 'icon', extension: 'ico', image: 'image/x-icon', signature: /^\0\0\x01\0[^\0]\0.{3}\0.\0.\0/s },
  { name: 'ZIP archive', extension: 'zip', signature: /^PK\x03\x04/ },
  { name: 'gzip archive', extension: 'gz', signature: /^\x1f\x8b\x08/ },
  { name: 'MP3 sound', extension: 'mp3', signature: /^ID3[\x02-\x04]\0/ },
  { name: 'WebM video', extension: 'webm', signature: /^\x1aE\xdf\xa3/ },
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are bytes
  { name: 'MP4 video', extension: 'mp4', signature: /^.{4}ftyp(iso|mp4)/s },
  { name: 'WAV sound', extension: 'wav', signature: /^RIFF.{4}WAVE/s },
  { name: 'Ogg sound', extension: 'ogg', signature: /^OggS\0/ },
  { name: 'WOFF2 font', extension: 'woff2', signature: /^wOF2/ },
  // As PowerShell's -EncodedCommand has it.
  { name: 'UTF-16 text', extension: 'txt', charset: 'utf-16le', signature: /^(\xff\xfe)?([\t\n\r -~]\0){4}/ },
  { name: 'JSON', extension: 'json', signature: /^\s*(\[\s*)?\{\s*"[^"]*"\s*:/ },
]

/** The kind of file that starts with `bytes`, if it is a known one. */
export function fileTypeOf(bytes) {
  const start = String.fromCharCode(...bytes.slice(0, SIGNATURE_SIZE))
  return TYPES.find(({ signature }) => signature.test(start))
}

import {
  Base64,
  DecoderStream,
  decodeBufferedAsync,
  decodeToByteArray,
  EncoderByteStream,
  EncoderStream,
} from 'basefeed'

const bytes = decodeToByteArray('', Base64.Default)
export const digest = crypto.subtle.digest('SHA-256', bytes)
export const text: ReadableStream<string> = new Blob([bytes]).stream().pipeThrough(new EncoderStream(Base64.Default))
export const body: BodyInit = new Blob([bytes]).stream().pipeThrough(new EncoderByteStream(Base64.Default))
export const count = decodeBufferedAsync(text, Base64.Default, { signal: AbortSignal.timeout(9) }, () => {})
export const response = new Response(text.pipeThrough(new DecoderStream(Base64.Default)))

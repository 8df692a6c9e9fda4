// Serve the root of the repository, and open /examples/web/. With a bundler, import 'basefeed' and 'basefeed/simd'.
import { Base16, Base32, Base64, Base85, Base91, DecoderStream, EncoderStream } from '../../dist/index.js'
import { enableSimd } from '../../dist/simd.js'

enableSimd()

const codecs = [
  ...Object.values(Base64),
  ...Object.values(Base32),
  Base16,
  ...Object.values(Base85),
  ...Object.values(Base91),
]
const form = document.querySelector('form')
const progress = document.querySelector('progress')
const link = document.querySelector('#save')
const { file: fileInput, codec: codecInput, status } = form.elements
codecInput.append(...codecs.map(({ name }) => new Option(name)))

function convert(file, codec, isEncoding) {
  progress.max = file.size || 1
  progress.value = file.size ? 0 : 1
  const meter = new TransformStream({
    transform(chunk, controller) {
      progress.value += chunk.length
      controller.enqueue(chunk)
    },
  })
  const input = file.stream().pipeThrough(meter)
  return isEncoding
    ? input.pipeThrough(new EncoderStream(codec)).pipeThrough(new TextEncoderStream())
    : input.pipeThrough(new DecoderStream(codec))
}

/** A browser can keep a Blob on disk, so the result need not fit in memory. */
async function blobOf(stream) {
  const parts = []
  await stream.pipeTo(new WritableStream({ write: (chunk) => void parts.push(new Blob([chunk])) }))
  return new Blob(parts, { type: 'application/octet-stream' })
}

form.addEventListener('submit', async (event) => {
  event.preventDefault()
  const [file] = fileInput.files
  const isEncoding = event.submitter.value === 'encode'
  form.inert = link.hidden = true
  URL.revokeObjectURL(link.href)
  status.value = 'Working…'
  try {
    const result = await blobOf(convert(file, codecs[codecInput.selectedIndex], isEncoding))
    link.href = URL.createObjectURL(result)
    link.download = isEncoding ? `${file.name}.txt` : file.name.replace(/\.txt$/, '')
    link.textContent = `Save ${link.download}`
    link.hidden = false
    status.value = `${file.size.toLocaleString()} bytes became ${result.size.toLocaleString()}.`
  } catch (error) {
    status.value = error.message
  }
  form.inert = false
})

// Makes a picture of a result. What it hands out is only ever pixels.
import { encodeDataUrl } from '../../dist/basefeed.min.js'
import { bytesOf } from './source.js'

const LARGEST_PICTURE = 32 << 20
const DRAWING_SIZE = 1024

async function load(url) {
  const image = Object.assign(new Image(), { src: url })
  await image.decode()
  return image
}

/** An SVG runs no script as an image, but would if its address were opened in a tab. So it becomes a PNG. */
async function drawn(svg) {
  const image = await load(encodeDataUrl(await bytesOf(svg), svg.type))
  const [width, height] = [image.naturalWidth || DRAWING_SIZE, image.naturalHeight || DRAWING_SIZE]
  const scale = DRAWING_SIZE / Math.max(width, height)
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale))
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height)
  return canvas.convertToBlob()
}

/** An image element, or nothing if the result is no picture that the browser can read. */
export async function pictureOf({ blob, type }) {
  if (!type?.image || blob.size > LARGEST_PICTURE) return undefined
  const typed = new Blob([blob], { type: type.image })
  let url
  try {
    url = URL.createObjectURL(type.extension === 'svg' ? await drawn(typed) : typed)
    return Object.assign(await load(url), { alt: `The decoded ${type.name}` })
  } catch {
    URL.revokeObjectURL(url)
    return undefined
  }
}

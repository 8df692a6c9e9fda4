// Loads a decoded image for display.
import { encodeDataUrl } from '../../dist/basefeed.min.js'
import { readBytes } from './source.js'

const MAX_IMAGE_SIZE = 32 << 20
const SVG_RASTER_SIZE = 1024

async function load(url) {
  const image = Object.assign(new Image(), { src: url })
  await image.decode()
  return image
}

/** Converts an SVG to a PNG, because an SVG's scripts would run if the user opened its URL in a new tab. */
async function rasterize(svg) {
  const image = await load(encodeDataUrl(await readBytes(svg), svg.type))
  const [width, height] = [image.naturalWidth || SVG_RASTER_SIZE, image.naturalHeight || SVG_RASTER_SIZE]
  const scale = SVG_RASTER_SIZE / Math.max(width, height)
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale))
  canvas.getContext('2d').drawImage(image, 0, 0, canvas.width, canvas.height)
  return canvas.convertToBlob()
}

/** Resolves to an image element, or undefined if the browser cannot display the result. */
export async function loadImage({ blob, type }) {
  if (!type?.mediaType || blob.size > MAX_IMAGE_SIZE) return undefined
  const typed = new Blob([blob], { type: type.mediaType })
  let url
  try {
    url = URL.createObjectURL(type.extension === 'svg' ? await rasterize(typed) : typed)
    return Object.assign(await load(url), { alt: `The decoded ${type.name}` })
  } catch {
    URL.revokeObjectURL(url)
    return undefined
  }
}

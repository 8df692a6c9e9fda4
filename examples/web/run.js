// Turns the input and the settings into the outcome that the page shows.
import { convert } from './convert.js'
import { detect } from './detect.js'
import { downloadName } from './file-name.js'
import { CODECS, formatLabel, lenientCodec, readingLabel, readingTitle } from './formats.js'
import { loadImage } from './image.js'
import { createPreview } from './preview.js'
import { describeBrokenImage, describeError } from './problems.js'
import { selectReading } from './settings.js'
import { unwrap } from './unwrap.js'

const SPACES_NOTE = 'spaces ignored (in text from a URL, each may have been a +)'

/** Chooses the codec for a reading, and whether it gets the original or the unwrapped source. */
function createJob({ source, unwrapped, head, notes, readings }, { mode, format, container }, isStrict) {
  const job = { source, container, isStrict, isEncoding: mode === 'encode', codec: CODECS.get(format), notes: [] }
  if (job.isEncoding) return job
  if (isStrict) return { ...job, codec: job.codec.strict() }
  job.codec = lenientCodec(format, head.text)
  // In a format that was not detected, the quotes and spaces that unwrapping removes may be data.
  const isDetected = container || readings.some((other) => other.mode === mode && other.format === format)
  if (isDetected && job.codec.config.isLenient) Object.assign(job, { source: unwrapped, notes: [...notes] })
  if (!container && format.startsWith('Base64') && /\S{8} \S/.test(head.text)) job.notes.push(SPACES_NOTE)
  return job
}

/** Lenient decoding turns a missing character or a stray `=` into wrong data, so this reports them as a `warning`. */
async function convertAndCheckPadding(job, signal, onProgress) {
  const canCheck = !job.isEncoding && !job.isStrict && !job.container && job.codec.config.paddingChar
  if (!canCheck) return convert(job, signal, onProgress)
  const codec = job.codec.with({ allowConcatenated: false, checkPaddingIfPresent: true, checkTrailingBits: true })
  try {
    return await convert({ ...job, codec }, signal, onProgress)
  } catch (error) {
    if (error.code !== 'INVALID_PADDING' && error.code !== 'TRAILING_BITS') throw error
    return { ...(await convert(job, signal, onProgress)), warning: error }
  }
}

/** Decodes a near miss as if the user had selected it, and resolves to a list with its problem. */
async function describeNearMiss(input, signal) {
  const job = createJob(input, input.nearMiss, false)
  const title = `Not decoded as ${readingLabel(input.nearMiss)}`
  return convert(job, signal, () => {}).then(
    () => [],
    async (error) => [await describeError(title, error, { ...job, source: input.source })],
  )
}

/** Resolves to the `result` with its preview, if the conversion succeeds, and a list of `problems`. Never rejects. */
export async function run({ source, fileName, settings, signal, onDetected, onProgress }) {
  let reading
  let job
  // Excerpts come from the original source, which has the same positions as the unwrapped one.
  const describe = (title, error) => describeError(title, error, { ...job, source })
  try {
    const input = { source, ...(await unwrap(source)) }
    Object.assign(input, detect(input.head.text, input.head.isComplete))
    reading = selectReading(settings, input)
    signal.throwIfAborted()
    onDetected(input.readings, reading)

    job = createJob(input, reading, settings.isStrict)
    const result = await convertAndCheckPadding(job, signal, onProgress)
    const { image, isBroken } = await loadImage(result)
    const { text, notes } = await createPreview(result, job.isEncoding, image)
    const isAutomatic = !settings.format && settings.mode !== 'encode'
    const problems = isAutomatic && input.nearMiss ? await describeNearMiss(input, signal) : []
    if (result.warning) problems.push(await describe(`Possibly damaged ${readingLabel(reading)}`, result.warning))
    if (isBroken) problems.push(describeBrokenImage(result.type))
    return {
      result,
      text,
      image,
      parts: result.parts,
      problems,
      summary: [readingTitle(reading), ...job.notes, ...notes].join(' · '),
      name: downloadName(result, job.isEncoding, fileName),
      url: URL.createObjectURL(result.blob),
    }
  } catch (error) {
    const title =
      reading &&
      (job?.isEncoding ? `Cannot encode as ${formatLabel(reading.format)}` : `Cannot decode ${readingLabel(reading)}`)
    return { parts: error.jwtParts, problems: [await describe(title, error)] }
  }
}

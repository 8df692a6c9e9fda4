// Turns the input and the settings into the outcome that the page shows.
import { convert } from './convert.js'
import { detect } from './detect.js'
import { downloadName } from './file-name.js'
import { CODECS, formatLabel, lenientCodec, readingLabel, readingTitle } from './formats.js'
import { loadImage } from './image.js'
import { createPreview } from './preview.js'
import { describeError } from './problems.js'
import { selectReading } from './settings.js'
import { unwrap } from './unwrap.js'

const SPACES_NOTE = 'spaces ignored (in text from a URL, each may have been a +)'

/** Chooses the codec for a reading, and whether it gets the original or the unwrapped source. */
function createJob({ source, unwrapped, head, notes, readings }, { mode, format, container }, isStrict) {
  const job = { source, container, isEncoding: mode === 'encode', codec: CODECS.get(format), notes: [] }
  if (job.isEncoding) return job
  if (isStrict) return { ...job, codec: job.codec.strict() }
  job.codec = lenientCodec(format, head.text)
  // In a format that was not detected, the quotes and spaces that unwrapping removes may be data.
  const isDetected = container || readings.some((other) => other.mode === mode && other.format === format)
  if (isDetected && job.codec.config.isLenient) Object.assign(job, { source: unwrapped, notes: [...notes] })
  if (!container && format.startsWith('Base64') && /\S{8} \S/.test(head.text)) job.notes.push(SPACES_NOTE)
  return job
}

/** Resolves to the `result` with its preview, if the conversion succeeds, and a list of `problems`. Never rejects. */
export async function run({ source, fileName, settings, signal, onDetected, onProgress }) {
  let reading
  let job
  // Excerpts come from the original source, which has the same positions as the unwrapped one.
  const describe = (title, error) => describeError(title, error, { ...job, source })
  try {
    const input = { source, ...(await unwrap(source)) }
    input.readings = detect(input.head.text, input.head.isComplete)
    reading = selectReading(settings, input.readings[0])
    signal.throwIfAborted()
    onDetected(input.readings, reading)

    job = createJob(input, reading, settings.isStrict)
    const result = await convert(job, signal, onProgress)
    const image = await loadImage(result)
    const { text, notes } = await createPreview(result, job.isEncoding, image)
    const problems = []
    if (result.warning) problems.push(await describe(`Possibly damaged ${readingLabel(reading)}`, result.warning))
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

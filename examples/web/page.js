// Holds the page's state and handles its events.
import { convert } from './convert.js'
import { detect } from './detect.js'
import { downloadName } from './file-name.js'
import { CODECS, lenientCodec, readingTitle } from './formats.js'
import { loadImage } from './image.js'
import { clipboardText, createPreview, formatCount } from './preview.js'
import { describeError } from './problems.js'
import { parseHash, selectReading, toHash } from './settings.js'
import { sizeOf } from './source.js'
import { unwrap } from './unwrap.js'
import {
  canCopy,
  clearReadings,
  element,
  listFormats,
  showActions,
  showOutcome,
  showReadings,
  showSettings,
  ui,
} from './view.js'

/** A longer paste is treated as a file, since a text area would choke on it. */
const MAX_EDITABLE_LENGTH = 200_000

const SPACES_NOTE = 'spaces ignored (in text from a URL, each may have been a +)'

let settings
/** The file that stands in for the text area. */
let file
/** What is on show: a `result` with its preview and its download, or a `problem`. */
let outcome = {}
let running = new AbortController()

/** Recognises the source, and works out how to convert it under the settings. */
async function createPlan(source) {
  const { unwrapped, head, notes } = await unwrap(source)
  const readings = detect(head.text, head.isComplete)
  const reading = selectReading(settings, readings[0])
  const { mode, format, container } = reading
  const job = { source, container, isEncoding: mode === 'encode', codec: CODECS.get(format), notes: [] }
  if (settings.isStrict) job.codec = job.codec.strict()
  else if (!job.isEncoding) {
    job.codec = lenientCodec(format, head.text)
    // To some other formats, a quote or a blank is data.
    const isDetected = container || readings.some((other) => other.mode === mode && other.format === format)
    if (isDetected && job.codec.config.isLenient) Object.assign(job, { source: unwrapped, notes })
    if (!container && format.startsWith('Base64') && /\S{8} \S/.test(head.text)) job.notes.push(SPACES_NOTE)
  }
  return { readings, reading, job }
}

async function run(source, signal) {
  const onProgress = (fraction) => {
    if (signal.aborted) return
    showOutcome({ summary: 'Working…' })
    Object.assign(ui.progress, { hidden: false, value: fraction })
  }
  let isEncoding
  try {
    const { readings, reading, job } = await createPlan(source)
    signal.throwIfAborted()
    showReadings(readings, reading, settings, (chosen) => apply({ ...chosen, isStrict: false }))
    isEncoding = job.isEncoding
    const result = await convert(job, signal, onProgress)
    const image = await loadImage(result)
    const { text, notes } = await createPreview(result, isEncoding, image)
    return {
      result,
      text,
      summary: [readingTitle(reading), ...job.notes, ...notes].join(' · '),
      image,
      name: downloadName(result, isEncoding, file?.name),
      url: URL.createObjectURL(result.blob),
    }
  } catch (error) {
    return { problem: await describeError(error, source, isEncoding) }
  }
}

function revokeUrls({ url, image }) {
  for (const objectUrl of [url, image?.src]) if (objectUrl) URL.revokeObjectURL(objectUrl)
}

async function update() {
  running.abort()
  running = new AbortController()
  const { signal } = running
  const source = file ?? ui.input.value
  ui.size.textContent = source ? formatCount(sizeOf(source), file ? 'byte' : 'character') : ''
  ui.result.setAttribute('aria-busy', true)
  revokeUrls(outcome)
  outcome = {}
  showActions(outcome)
  if (!source) clearReadings()

  const next = source ? await run(source, signal) : {}
  if (signal.aborted) return revokeUrls(next)
  outcome = next
  showOutcome(outcome)
  showActions(outcome)
  ui.progress.hidden = true
  ui.result.setAttribute('aria-busy', false)
}

function apply({ mode, format, isStrict }) {
  settings = { mode, format, isStrict: isStrict && mode === 'decode' }
  const hash = toHash(settings)
  history.replaceState(null, '', hash ? `#${hash}` : location.pathname)
  showSettings(settings)
  update()
}

function onSetting({ target }) {
  const mode = ui.settings.querySelector('[name=mode]:checked').value
  // Switching to Auto also turns format detection back on.
  apply({ mode, format: target === ui.auto ? '' : ui.format.value, isStrict: ui.strict.checked })
}

function setFile(next) {
  const [outgoing, incoming] = next ? [ui.input, ui.remove] : [ui.remove, ui.input]
  const hadFocus = document.activeElement === outgoing
  file = next
  ui.filename.textContent = file?.name ?? ''
  ui.input.hidden = file !== undefined
  ui.file.hidden = file === undefined
  if (hadFocus) incoming.focus()
  update()
}

async function copy() {
  if (!canCopy(outcome)) return
  try {
    await navigator.clipboard.writeText(await clipboardText(outcome.result))
    ui.summary.textContent = 'Copied'
  } catch {
    ui.summary.textContent = 'The browser blocked the clipboard. Download the result instead.'
  }
}

function download() {
  if (outcome.result) element('a', { href: outcome.url, download: outcome.name }).click()
}

function locate() {
  const { excerpt } = outcome.problem
  // On focus, browsers scroll to a caret but not to a selection.
  ui.input.setSelectionRange(excerpt.position, excerpt.position)
  ui.input.focus()
  ui.input.setSelectionRange(excerpt.position, excerpt.position + excerpt.length)
}

function onPaste(event) {
  const text = event.clipboardData.getData('text/plain')
  const pasted = text.length > MAX_EDITABLE_LENGTH ? new File([text], 'pasted') : !text && event.clipboardData.files[0]
  if (!pasted) return
  event.preventDefault()
  setFile(pasted)
}

function onDrag(event) {
  if (!event.dataTransfer.types.includes('Files')) return
  event.preventDefault()
  document.body.classList.toggle('dropping', event.type === 'dragover')
  if (event.type === 'drop' && event.dataTransfer.files.length > 0) setFile(event.dataTransfer.files[0])
}

listFormats()
ui.input.addEventListener('input', update)
ui.settings.addEventListener('input', onSetting)
window.addEventListener('hashchange', () => apply(parseHash(location.hash)))
for (const type of ['dragover', 'dragleave', 'drop']) document.addEventListener(type, onDrag)
ui.input.addEventListener('paste', onPaste)
ui.open.addEventListener('click', () => ui.picker.click())
ui.picker.addEventListener('change', () => {
  if (ui.picker.files.length > 0) setFile(ui.picker.files[0])
  // Without this, choosing the same file again fires no event.
  ui.picker.value = ''
})
ui.remove.addEventListener('click', () => setFile(undefined))
ui.copy.addEventListener('click', copy)
ui.download.addEventListener('click', download)
ui.locate.addEventListener('click', locate)
apply(parseHash(location.hash))

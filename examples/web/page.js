// Connects the controls.
import { convert } from './convert.js'
import { clipboardTextOf, count, fileNameOf, previewOf, problemOf, titleOf } from './describe.js'
import { CODECS, lenientCodec } from './formats.js'
import { pictureOf } from './picture.js'
import { recognise } from './recognise.js'
import { hashOf, readingFor, settingsOf } from './settings.js'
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
const LONGEST_PASTE = 200_000

const LOST_PLUS = 'spaces skipped: if this came through a URL, each was a +'

let settings
/** The file that stands in for the text area. */
let file
/** What is on show: a `result` with its preview and its download, or a `problem`. */
let outcome = {}
let running = new AbortController()

/** Recognises the source, and works out how to convert it under the settings. */
async function planFor(source) {
  const { bare, head, notes } = await unwrap(source)
  const readings = recognise(head.text, head.isWhole)
  const reading = readingFor(settings, readings[0])
  const { mode, format, frame } = reading
  const job = { source, frame, isEncoding: mode === 'encode', codec: CODECS.get(format), notes: [] }
  if (settings.isStrict) job.codec = job.codec.strict()
  else if (!job.isEncoding) {
    job.codec = lenientCodec(format, head.text)
    // To some other formats, a quote or a blank is data.
    const isRecognised = frame || readings.some((other) => other.mode === mode && other.format === format)
    if (isRecognised && job.codec.config.isLenient) Object.assign(job, { source: bare, notes })
    if (!frame && format.startsWith('Base64') && /\S{8} \S/.test(head.text)) job.notes.push(LOST_PLUS)
  }
  return { readings, reading, job }
}

async function outcomeOf(source, signal) {
  const onProgress = (fraction) => {
    if (signal.aborted) return
    showOutcome({ summary: 'Working…' })
    Object.assign(ui.progress, { hidden: false, value: fraction })
  }
  let isEncoding
  try {
    const { readings, reading, job } = await planFor(source)
    signal.throwIfAborted()
    showReadings(readings, reading, settings, (chosen) => apply({ ...chosen, isStrict: false }))
    isEncoding = job.isEncoding
    const result = await convert(job, signal, onProgress)
    const picture = await pictureOf(result)
    const { text, notes } = await previewOf(result, isEncoding, picture)
    return {
      result,
      text,
      summary: [titleOf(reading), ...job.notes, ...notes].join(' · '),
      picture,
      name: fileNameOf(result, isEncoding, file?.name),
      url: URL.createObjectURL(result.blob),
    }
  } catch (error) {
    return { problem: await problemOf(error, source, isEncoding) }
  }
}

function release({ url, picture }) {
  for (const address of [url, picture?.src]) if (address) URL.revokeObjectURL(address)
}

async function update() {
  running.abort()
  running = new AbortController()
  const { signal } = running
  const source = file ?? ui.input.value
  ui.size.textContent = source ? count(sizeOf(source), file ? 'byte' : 'character') : ''
  ui.result.setAttribute('aria-busy', true)
  release(outcome)
  outcome = {}
  showActions(outcome)
  if (!source) clearReadings()

  const next = source ? await outcomeOf(source, signal) : {}
  if (signal.aborted) return release(next)
  outcome = next
  showOutcome(outcome)
  showActions(outcome)
  ui.progress.hidden = true
  ui.result.setAttribute('aria-busy', false)
}

function apply({ mode, format, isStrict }) {
  settings = { mode, format, isStrict: isStrict && mode === 'decode' }
  const hash = hashOf(settings)
  history.replaceState(null, '', hash ? `#${hash}` : location.pathname)
  showSettings(settings)
  update()
}

function onSetting({ target }) {
  const mode = ui.settings.querySelector('[name=mode]:checked').value
  // Going back to Auto leaves everything to the page again.
  apply({ mode, format: target === ui.auto ? '' : ui.format.value, isStrict: ui.strict.checked })
}

function setFile(next) {
  const [leaving, coming] = next ? [ui.input, ui.remove] : [ui.remove, ui.input]
  const hadFocus = document.activeElement === leaving
  file = next
  ui.filename.textContent = file?.name ?? ''
  ui.input.hidden = file !== undefined
  ui.file.hidden = file === undefined
  if (hadFocus) coming.focus()
  update()
}

async function copy() {
  if (!canCopy(outcome)) return
  try {
    await navigator.clipboard.writeText(await clipboardTextOf(outcome.result))
    ui.summary.textContent = 'Copied'
  } catch {
    ui.summary.textContent = 'The browser refused to copy. Download the result instead.'
  }
}

function download() {
  if (outcome.result) element('a', { href: outcome.url, download: outcome.name }).click()
}

function locate() {
  const { excerpt } = outcome.problem
  // A browser scrolls to the caret when the focus arrives, but not to a selection.
  ui.input.setSelectionRange(excerpt.position, excerpt.position)
  ui.input.focus()
  ui.input.setSelectionRange(excerpt.position, excerpt.position + excerpt.length)
}

function onPaste(event) {
  const text = event.clipboardData.getData('text/plain')
  const pasted = text.length > LONGEST_PASTE ? new File([text], 'pasted') : !text && event.clipboardData.files[0]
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
window.addEventListener('hashchange', () => apply(settingsOf(location.hash)))
for (const type of ['dragover', 'dragleave', 'drop']) document.addEventListener(type, onDrag)
ui.input.addEventListener('paste', onPaste)
ui.open.addEventListener('click', () => ui.picker.click())
ui.picker.addEventListener('change', () => {
  if (ui.picker.files.length > 0) setFile(ui.picker.files[0])
  // Otherwise the same file could not be chosen twice.
  ui.picker.value = ''
})
ui.remove.addEventListener('click', () => setFile(undefined))
ui.copy.addEventListener('click', copy)
ui.download.addEventListener('click', download)
ui.locate.addEventListener('click', locate)
apply(settingsOf(location.hash))

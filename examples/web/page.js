// Holds the page's state and handles its events.
import { clipboardText, formatCount } from './preview.js'
import { run } from './run.js'
import { parseHash, toHash } from './settings.js'
import { sizeOf } from './source.js'
import {
  canCopy,
  clearReadings,
  element,
  listFormats,
  showActions,
  showOutcome,
  showProgress,
  showReadings,
  showSettings,
  ui,
} from './view.js'

/** A longer paste is treated as a file, since a text area would choke on it. */
const MAX_EDITABLE_LENGTH = 200_000

let settings
/** The file that stands in for the text area. */
let file
/** What the page currently shows, as returned by `run`. */
let outcome = {}
let running = new AbortController()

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

  const callbacks = {
    onDetected: (readings, reading) =>
      showReadings(readings, reading, settings, (chosen) => apply({ ...chosen, isStrict: false })),
    onProgress: (fraction) => signal.aborted || showProgress(fraction),
  }
  const next = source ? await run({ source, fileName: file?.name, settings, signal, ...callbacks }) : {}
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
apply(parseHash(location.hash))

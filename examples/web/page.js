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

/** A longer paste is treated as a file, because a text area is too slow with that much text. */
const MAX_EDITABLE_LENGTH = 200_000

let settings
/** The settings for a reading that the user clicked. They override `settings` until the input changes. */
let choice
/** The file that is used instead of the text area, if any. */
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
  const active = choice ?? settings
  showSettings(active)
  ui.size.textContent = source ? formatCount(sizeOf(source), file ? 'byte' : 'character') : ''
  ui.result.setAttribute('aria-busy', true)
  revokeUrls(outcome)
  outcome = {}
  showActions(outcome)
  if (!source) clearReadings()

  const callbacks = {
    onDetected: (readings, reading) => showReadings(readings, reading, active, choose),
    onProgress: (fraction) => signal.aborted || showProgress(fraction),
  }
  const next = source ? await run({ source, fileName: file?.name, settings: active, signal, ...callbacks }) : {}
  if (signal.aborted) return revokeUrls(next)
  outcome = next
  showOutcome(outcome)
  showActions(outcome)
  ui.progress.hidden = true
  ui.result.setAttribute('aria-busy', false)
}

function choose({ mode, format }) {
  choice = { mode, format, isStrict: false }
  update()
}

function onInput() {
  choice = undefined
  update()
}

function apply({ mode, format, isStrict }) {
  settings = { mode, format, isStrict: isStrict && mode === 'decode' }
  const hash = toHash(settings)
  history.replaceState(null, '', hash ? `#${hash}` : location.pathname)
  choice = undefined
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
  onInput()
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

/** A paste anywhere on the page replaces the input, except that the text area inserts short text as usual. */
function onPaste(event) {
  const text = event.clipboardData.getData('text/plain')
  const isShort = text !== '' && text.length <= MAX_EDITABLE_LENGTH
  if (isShort && document.activeElement === ui.input) return
  event.preventDefault()
  if (isShort) {
    ui.input.value = text
    setFile(undefined)
    ui.input.focus()
  } else if (text) setFile(new File([text], 'pasted'))
  else if (event.clipboardData.files.length > 0) setFile(event.clipboardData.files[0])
}

function onDrag(event) {
  if (!event.dataTransfer.types.includes('Files')) return
  event.preventDefault()
  document.body.classList.toggle('dropping', event.type === 'dragover')
  if (event.type === 'drop' && event.dataTransfer.files.length > 0) setFile(event.dataTransfer.files[0])
}

listFormats()
ui.input.addEventListener('input', onInput)
ui.settings.addEventListener('input', onSetting)
window.addEventListener('hashchange', () => apply(parseHash(location.hash)))
for (const type of ['dragover', 'dragleave', 'drop']) document.addEventListener(type, onDrag)
document.addEventListener('paste', onPaste)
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

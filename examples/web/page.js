// Connects the controls. Whatever a user gives goes into the page only as `value` or `textContent`.
import { convert, sizeOf } from './convert.js'
import { clipboardTextOf, count, previewOf, problemOf } from './describe.js'
import { CODECS, FAMILIES } from './formats.js'

/** A longer paste is treated as a file, since a text area would choke on it. */
const LONGEST_PASTE = 200_000
const LARGEST_COPY = 32 << 20

const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]))

/** The file that stands in for the text area. */
let file
/** What is on show: a result with its `name` and `url`, or else the excerpt of an error. */
let result
let excerpt
let running = new AbortController()

function listFormats() {
  for (const { name, codecs } of FAMILIES) {
    const options = codecs.map((codec) => new Option(codec.name))
    if (codecs.length === 1) ui.format.append(...options)
    else {
      const group = Object.assign(document.createElement('optgroup'), { label: name })
      group.append(...options)
      ui.format.append(group)
    }
  }
  ui.format.value = 'Base64.Default'
}

/** A disabled button would drop the keyboard's focus. */
function setAvailable(button, isAvailable) {
  button.setAttribute('aria-disabled', !isAvailable)
}

const canCopy = () => result !== undefined && result.blob.size <= LARGEST_COPY

function setResult(next) {
  if (result) URL.revokeObjectURL(result.url)
  result = next && { ...next, url: URL.createObjectURL(next.blob) }
  setAvailable(ui.copy, canCopy())
  setAvailable(ui.download, result !== undefined)
}

function show({ text = '', summary = '', problem }) {
  ui.output.value = text
  ui.output.wrap = result?.isText === false ? 'off' : 'soft'
  ui.copy.textContent = result?.isText === false ? 'Copy hex' : 'Copy'
  ui.summary.textContent = summary
  ui.input.setAttribute('aria-invalid', problem !== undefined)
  excerpt = problem?.excerpt
  ui.problem.hidden = !problem
  ui.message.textContent = problem?.message ?? ''
  ui.hint.textContent = problem?.hint ? `Hint: ${problem.hint}` : ''
  ui.excerpt.hidden = !excerpt
  ui.locate.hidden = file !== undefined
  for (const part of ['place', 'before', 'marked', 'after']) ui[part].textContent = excerpt?.[part] ?? ''
}

function nameFor(isEncoding, isText) {
  if (isEncoding) return `${file?.name ?? 'encoded'}.txt`
  // This undoes the name that encoding gives.
  const [, original] = file?.name.match(/^(.+\.\w+)\.txt$/) ?? []
  return original ?? (isText ? 'decoded.txt' : 'decoded.bin')
}

async function outcomeOf(job, signal) {
  if (!file && job.source === '') return {}
  const onProgress = (fraction) => {
    if (signal.aborted) return
    show({ summary: 'Working…' })
    Object.assign(ui.progress, { hidden: false, value: fraction })
  }
  try {
    const made = await convert(job, signal, onProgress)
    return { made: { ...made, name: nameFor(job.isEncoding, made.isText) }, ...(await previewOf(made, job.isEncoding)) }
  } catch (error) {
    return { problem: await problemOf(error, job) }
  }
}

async function update() {
  running.abort()
  running = new AbortController()
  const { signal } = running
  const isEncoding = ui.encode.checked
  const codec = CODECS.get(ui.format.value)
  const source = file ?? ui.input.value
  ui.input.placeholder = `Type or paste ${isEncoding ? 'text' : 'encoded text'}, or drop a file`
  ui.strictness.hidden = isEncoding
  ui.size.textContent = sizeOf(source) > 0 || file ? count(sizeOf(source), file ? 'byte' : 'character') : ''
  ui.output.setAttribute('aria-busy', true)
  setResult(undefined)

  const outcome = await outcomeOf({ source, isEncoding, codec: ui.strict.checked ? codec.strict() : codec }, signal)
  if (signal.aborted) return
  setResult(outcome.made)
  show(outcome)
  ui.progress.hidden = true
  ui.output.setAttribute('aria-busy', false)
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
  if (!canCopy()) return
  try {
    await navigator.clipboard.writeText(await clipboardTextOf(result))
    ui.summary.textContent = 'Copied'
  } catch {
    ui.summary.textContent = 'The browser refused to copy. Download the result instead.'
  }
}

function download() {
  if (result) Object.assign(document.createElement('a'), { href: result.url, download: result.name }).click()
}

function locate() {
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
for (const control of [ui.settings, ui.input]) control.addEventListener('input', update)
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
update()

// Fills the page. Whatever a user gives goes into it only as `value` or `textContent`.
import { labelOf } from './describe.js'
import { FAMILIES } from './formats.js'

const LARGEST_COPY = 32 << 20

export const ui = Object.fromEntries([...document.querySelectorAll('[id]')].map((element) => [element.id, element]))

export const element = (tag, properties) => Object.assign(document.createElement(tag), properties)

export function listFormats() {
  for (const { name, codecs } of FAMILIES) {
    const parent = codecs.length > 1 ? ui.format.appendChild(element('optgroup', { label: name })) : ui.format
    parent.append(...codecs.map((codec) => new Option(codec.name)))
  }
}

export function showSettings({ mode, format, isStrict }) {
  ui[mode].checked = true
  ui.format.value = format
  ui.detect.textContent = mode === 'encode' ? 'Base64' : 'Detect format'
  ui.strict.checked = isStrict
  ui.strictness.hidden = mode !== 'decode'
  ui.input.placeholder = {
    auto: 'Paste Base64, hex, a JWT or any text, or drop a file',
    decode: 'Paste encoded text, or drop a file',
    encode: 'Type or paste text, or drop a file',
  }[mode]
}

/** A button for each reading, with the `current` one pressed. */
export function showReadings(readings, current, settings, onChoose) {
  const isCurrent = (reading) => labelOf(reading) === labelOf(current)
  const all = readings.some(isCurrent) ? readings : [current, ...readings]
  const focused = ui.choices.querySelector(':focus')?.textContent
  const buttons = all.map((reading) => {
    const button = element('button', { type: 'button', textContent: labelOf(reading, ui.input.hidden) })
    button.setAttribute('aria-pressed', isCurrent(reading))
    button.addEventListener('click', () => isCurrent(reading) || onChoose(reading))
    return button
  })
  ui.choices.replaceChildren(...buttons)
  if (focused) (buttons.find(({ textContent }) => textContent === focused) ?? buttons[0])?.focus()
  ui.verdict.textContent = settings.mode === 'auto' && !settings.format ? 'Taken for' : 'Read as'
}

export function clearReadings() {
  ui.choices.replaceChildren()
  ui.verdict.textContent = 'Reads Base64, hex, JWTs, PEM and more.'
}

export const canCopy = ({ result }) => result !== undefined && result.blob.size <= LARGEST_COPY

/** A disabled button would drop the keyboard's focus. */
export function showActions(outcome) {
  ui.copy.setAttribute('aria-disabled', !canCopy(outcome))
  ui.download.setAttribute('aria-disabled', !outcome.result)
}

function showProblem(problem) {
  ui.input.setAttribute('aria-invalid', problem !== undefined)
  ui.problem.hidden = !problem
  ui.message.textContent = problem?.message ?? ''
  ui.hint.textContent = problem?.hint ? `Hint: ${problem.hint}` : ''
  ui.excerpt.hidden = !problem?.excerpt
  ui.locate.hidden = ui.input.hidden
  for (const part of ['place', 'before', 'marked', 'after']) ui[part].textContent = problem?.excerpt?.[part] ?? ''
}

function copyLabelOf(result) {
  if (result?.parts) return 'Copy payload'
  return result?.isText === false ? 'Copy hex' : 'Copy'
}

export function showOutcome({ result, text = '', summary = '', picture, problem }) {
  const parts = result?.parts ?? []
  ui.parts.replaceChildren(
    ...parts.flatMap((part) => [element('dt', { textContent: part.name }), element('dd', { textContent: part.text })]),
  )
  ui.picture.replaceChildren(...(picture ? [picture] : []))
  ui.output.value = text
  ui.output.wrap = result?.isText === false ? 'off' : 'soft'
  ui.output.hidden = parts.length > 0 || problem !== undefined || (picture !== undefined && text === '')
  ui.copy.textContent = copyLabelOf(result)
  ui.summary.textContent = summary
  showProblem(problem)
}

// The settings: a `mode`, a `format` ('' detects it) and `isStrict`. The address keeps them, and nothing else.
import { CODECS, DEFAULT_FORMAT } from './formats.js'

export function settingsOf(hash) {
  const fields = new URLSearchParams(hash.slice(1))
  return {
    mode: ['decode', 'encode'].includes(fields.get('mode')) ? fields.get('mode') : 'auto',
    format: CODECS.has(fields.get('format')) ? fields.get('format') : '',
    isStrict: fields.has('strict'),
  }
}

export function hashOf({ mode, format, isStrict }) {
  const fields = [mode !== 'auto' && `mode=${mode}`, format && `format=${format}`, isStrict && 'strict']
  return fields.filter(Boolean).join('&')
}

/** The reading to show: the settings decide, and the best reading fills in what they leave open. */
export function readingFor(settings, best) {
  const mode = settings.mode === 'auto' ? best.mode : settings.mode
  const format = settings.format || (mode === best.mode ? best.format : DEFAULT_FORMAT)
  const keepsFrame = mode === 'decode' && format.startsWith('Base64') && !settings.isStrict
  return { mode, format, frame: keepsFrame ? best.frame : undefined }
}

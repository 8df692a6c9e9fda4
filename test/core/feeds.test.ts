import { Base16, Base32, Base64, Base85, EncodingException, LineBreakOutFeed } from 'basefeed'
import { expect, test, vi } from 'vitest'
import { outcome, thrownBy } from '../support/common.js'

/** Passes each character of `script` to a feed, except that `|` calls `flush()`. */
function encode(codec, script) {
  let text = ''
  codec.newEncoderFeed({ output: (char) => (text += char) }).use((feed) => {
    for (const char of script) char === '|' ? feed.flush() : feed.consume(char.charCodeAt(0))
  })
  return text
}

function decode(codec, script) {
  let text = ''
  codec
    .newDecoderFeed((byte) => (text += String.fromCharCode(byte)))
    .use((feed) => {
      for (const char of script) char === '|' ? feed.flush() : feed.consume(char)
    })
  return text
}

test('flush ends a message, and doFinal after it adds nothing', () => {
  expect(encode(Base64.Default, 'k|i|')).toBe('aw==aQ==')
  expect(decode(Base64.Default.strict(), 'aw==|aQ==|')).toBe('ki')
  expect(['', '|', 'k|', 'k|k'].map((script) => encode(Base85.Adobe, script))).toEqual([
    '<~~>',
    '<~~>',
    '<~CB~>',
    '<~CB~><~CB~>',
  ])
  expect(decode(Base85.Adobe.strict(), '<~CB~>|')).toBe('k')
  expect(outcome(() => decode(Base64.Default, 'aw|a|'))).toBe('INVALID_LENGTH at 3')
})

test('flush restarts the column only if asked to', () => {
  const codec = Base16.with({ lineBreakInterval: 4 })
  expect(encode(codec, 'k|kk')).toBe('6B6B6B')
  expect(encode(codec.with({ lineBreakResetOnFlush: false }), 'k|kk')).toBe('6B6B\n6B')
})

test('Crockford delays its check character if finalizeWhenFlushed is off', () => {
  const codec = Base32.Crockford.with({ checkSymbol: '*', hyphenInterval: 3 })
  const delaying = codec.with({ finalizeWhenFlushed: false })
  expect(encode(codec, 'k|k|')).toBe('DC*DC*')
  expect(encode(delaying, 'k|k|')).toBe('DCD-C*')
  expect(decode(delaying, 'DC|D-C|*')).toBe('kk')
  expect(outcome(() => decode(codec, 'DC|'))).toBe('INVALID_CHECK at 2')
  const withChecksum = Base32.Crockford.with({ checksum: true, finalizeWhenFlushed: false })
  expect(decode(withChecksum, encode(withChecksum, 'k|i|').replace(/^(..)(..)/, '$1|$2|'))).toBe('ki')
})

test('close discards pending output, and any later call except close throws', () => {
  const out = vi.fn()
  const feed = Base64.Default.newEncoderFeed(out)
  feed.consume(1)
  expect(feed.isClosed()).toBe(false)
  feed.close()
  feed.close()
  for (const use of [() => feed.consume(1), () => feed.flush(), () => feed.doFinal(), () => feed.use(() => {})]) {
    expect(thrownBy(use)).toBeInstanceOf(EncodingException)
    expect(thrownBy(use).code).toBe('CLOSED')
  }
  expect(out).not.toHaveBeenCalled()
})

test('any error closes a feed', () => {
  const failure = new Error('the callback failed')
  const fail = () => {
    throw failure
  }
  const cases = [
    ...[256, -1, 1.5, '1'].map((byte) => [Base16.newEncoderFeed(() => {}), (feed) => feed.consume(byte), RangeError]),
    ...['', 'AB', 65].map((char) => [Base16.newDecoderFeed(() => {}), (feed) => feed.consume(char), RangeError]),
    [Base16.newDecoderFeed(() => {}), (feed) => feed.consume('x'), 'invalid character'],
    [Base16.newEncoderFeed(fail), (feed) => feed.consume(1), failure],
    [Base16.newEncoderFeed(() => {}), (feed) => feed.use(fail), failure],
  ]
  for (const [feed, act, error] of cases) {
    expect(() => act(feed)).toThrow(error)
    expect(feed.isClosed()).toBe(true)
  }
  expect(() => Base16.newEncoderFeed({})).toThrow(TypeError)
})

test('use returns the result of its callback, which may finish the feed itself', () => {
  expect(Base16.newEncoderFeed(() => {}).use(() => 7)).toBe(7)
  expect(Base16.newEncoderFeed(() => {}).use((feed) => feed.doFinal() ?? 8)).toBe(8)
})

test('LineBreakOutFeed keeps its count across flushes until it is reset', () => {
  let text = ''
  const lines = new LineBreakOutFeed(3, (char) => (text += char))
  const feed = Base16.newEncoderFeed(lines)
  for (const step of [() => feed.flush(), () => lines.reset(), () => {}]) {
    feed.consume(0xab)
    step()
  }
  expect(text).toBe('ABA\nBAB')
  expect(() => new LineBreakOutFeed(-1, () => {})).toThrow(RangeError)
})

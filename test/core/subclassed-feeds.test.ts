// A custom feed may override `consume` and `close`.
import { Decoder, Encoder } from 'basefeed'
import { describe, expect, test } from 'vitest'
import { letters } from '../support/letters.js'

describe.each([
  ['an encoder', Encoder.Feed, 'newEncoderFeed', [1, 35], 256, ['a', 'b', 'c', 'd']],
  ['a decoder', Decoder.Feed, 'newDecoderFeed', ['c', 'd'], '*', [35]],
])('the subclass of %s', (_, { prototype: base }, open, units, badUnit, expected) => {
  function spiedFeed() {
    const [calls, output] = [[], []]
    const methods = {
      consume(unit) {
        calls.push(unit)
        base.consume.call(this, unit)
      },
      close() {
        calls.push('close')
        base.close.call(this)
      },
    }
    const feed = letters({ encoder: methods, decoder: methods })[open]((unit) => output.push(unit))
    return { feed, calls, output }
  }

  test('has its own consume called for each unit, and its own close at the end', () => {
    const { feed, calls, output } = spiedFeed()
    feed.use(() => {
      for (const unit of units) feed.consume(unit)
    })
    expect([calls, output, feed.isClosed()]).toEqual([[...units, 'close'], expected, true])
  })

  test('has its own close called after a bad unit', () => {
    const { feed, calls } = spiedFeed()
    expect(() => feed.consume(badUnit)).toThrow()
    expect([calls, feed.isClosed()]).toEqual([[badUnit, 'close'], true])
  })

  test('has its own close called when the callback of use throws', () => {
    const { feed, calls } = spiedFeed()
    expect(() => feed.use(() => JSON.parse(''))).toThrow(SyntaxError)
    expect([calls, feed.isClosed()]).toEqual([['close'], true])
  })
})

// The single-file build, which a page without a bundler can load with one request.
export * from './index.js'
export * from './simd.js'

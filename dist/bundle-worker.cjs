require('./chunks/index.js').bundleWorker();

require('../chunks/index.js').action('preflight');

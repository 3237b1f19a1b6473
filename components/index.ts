export * from './layer-view/api.js';
export * from './moz-img/api.js';

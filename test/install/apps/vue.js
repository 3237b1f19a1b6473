import 'moz-elements/moz-img';
import 'moz-elements/layer-view';
import { createApp } from 'vue';
import App from './App.vue';

createApp(App).mount('main');

import { svelte } from '@sveltejs/vite-plugin-svelte';
import vue from '@vitejs/plugin-vue';

const isCustomElement = (tag) => tag.includes('-');

export default {
  plugins: [vue({ template: { compilerOptions: { isCustomElement } } }), svelte()],
  build: {
    rollupOptions: { input: ['react', 'vue', 'svelte', 'lit'].map((name) => `${name}.html`) },
  },
};

<script lang="ts"></script>

<layer-view class="right" aria-label="Each line below is wrong" pan-zoom></layer-view>
<moz-img loading="soon"></moz-img>
<moz-img source="a.jpg"></moz-img>
<layer-view onitem-click={({ hit }) => hit.colour}></layer-view>
<layer-view pan-zoom={false}></layer-view>
<moz-layer items={[{ type: 'rect' }]}></moz-layer>

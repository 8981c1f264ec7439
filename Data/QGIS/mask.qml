<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="paletted" band="1" opacity="1" alphaBand="-1">
      <colorPalette>
        <paletteEntry value="0" color="#000000" alpha="0" label="Clutter"/>
        <paletteEntry value="1" color="#ff2828" alpha="255" label="Detection"/>
      </colorPalette>
    </rasterrenderer>
  </pipe>
</qgis>

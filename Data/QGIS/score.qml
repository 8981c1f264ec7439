<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22" styleCategories="Symbology">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2" classificationMax="15">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" minimumValue="2" maximumValue="15" clip="0">
          <item value="2" color="#3b0f70" alpha="0" label="2: 1 in 100"/>
          <item value="4" color="#8c2981" alpha="255" label="4"/>
          <item value="6" color="#de4968" alpha="255" label="6: 1 in a million"/>
          <item value="9" color="#fe9f6d" alpha="255" label="9"/>
          <item value="15" color="#fcfdbf" alpha="255" label="15 and more"/>
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>

<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22" styleCategories="Symbology">
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol type="fill" name="0">
        <layer class="SimpleLine">
          <prop k="line_color" v="79,209,255,255"/>
          <prop k="line_width" v="0.4"/>
        </layer>
        <layer class="CentroidFill">
          <symbol type="marker" name="@0@1">
            <layer class="SimpleMarker">
              <prop k="name" v="circle"/>
              <prop k="size" v="6"/>
              <prop k="color" v="0,0,0,0"/>
              <prop k="outline_color" v="79,209,255,255"/>
              <prop k="outline_width" v="0.3"/>
            </layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
</qgis>

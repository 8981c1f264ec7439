// SPDX-License-Identifier: Apache-2.0
#include "otbSARVirtualImage.h"

#include "otbSARError.h"
#include "otbSARProductFiles.h"

namespace otb::sar
{
namespace
{

std::string Escaped(const std::string& text)
{
  CPLString escaped;
  escaped.Seize(CPLEscapeString(text.c_str(), -1, CPLES_XML));
  return escaped;
}

std::string SourcesXml(const std::vector<BandSource>& sources)
{
  std::string xml;
  for (const BandSource& source : sources)
  {
    const char* kind = source.conversion.empty() ? "SimpleSource" : "ComplexSource";
    const std::string size = Text("xSize='", source.size.width, "' ySize='", source.size.height, "'/>");
    xml += Text("<", kind, "><SourceFilename>", Escaped(source.name), "</SourceFilename><SourceBand>", source.band,
                "</SourceBand><SrcRect xOff='0' yOff='0' ", size, "<DstRect xOff='0' yOff='", source.row, "' ", size,
                source.conversion, "</", kind, ">");
  }
  return xml;
}

std::string DatasetXml(const Rect& size, const std::string& bands)
{
  return Text("<VRTDataset rasterXSize='", size.width, "' rasterYSize='", size.height, "'>", bands, "</VRTDataset>");
}

std::string BandXml(const Rect& size, const VirtualBand& band)
{
  const std::string label = "<Description>" + Escaped(band.label) + "</Description>";
  if (band.phases.empty())
  {
    return Text("<VRTRasterBand dataType='", GDALGetDataTypeName(band.type), "'>", label, SourcesXml(band.sources),
                "</VRTRasterBand>");
  }
  // A pixel function takes one source for each of its arguments.
  const auto joined = [&](const std::vector<BandSource>& sources)
  {
    return BandSource{DatasetXml(size, "<VRTRasterBand dataType='Float32'>" + SourcesXml(sources) + "</VRTRasterBand>"),
                      size};
  };
  return "<VRTRasterBand dataType='CFloat32' subClass='VRTDerivedRasterBand'>" + label +
         "<PixelFunctionType>polar</PixelFunctionType><SourceTransferType>Float32</SourceTransferType>" +
         SourcesXml({joined(band.sources), joined(band.phases)}) + "</VRTRasterBand>";
}

} // namespace

ImageDescription VirtualImage(const Rect& size, const std::vector<VirtualBand>& bands)
{
  std::string xml;
  for (const VirtualBand& band : bands)
  {
    xml += BandXml(size, band);
  }
  const std::shared_ptr<GDALDataset> dataset = TryOpen(DatasetXml(size, xml), GDAL_OF_RASTER);
  if (!dataset)
  {
    ThrowDamaged(bands.at(0).sources.at(0).name, "its bands make no image");
  }
  return DescribeDataset(dataset);
}

} // namespace otb::sar

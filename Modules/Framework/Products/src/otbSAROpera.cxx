// SPDX-License-Identifier: Apache-2.0
// OPERA RTC-S1: a GeoTIFF of gamma nought for each polarisation, in power, which its values alone do not show.
#include "otbSARFormats.h"
#include "otbSARProductFiles.h"

#include <regex>

namespace otb::sar
{

std::optional<Product> OpenOpera(const ProductRequest& request)
{
  // A name with more after the polarisation may be that of a conversion.
  static const std::regex form(R"(OPERA_L2_RTC-S1_.*_([HV]{2})(_?(crop|clip|subset)[a-z]*)?\.tiff?)");
  const std::string name = CPLGetFilename(request.path.c_str());
  std::smatch parts;
  if (name.size() > 255 || !std::regex_match(name, parts, form) || request.head.empty())
  {
    return std::nullopt;
  }
  Product product;
  product.name = "OPERA RTC-S1";
  product.image = DescribeDataset(OpenPixels(request.path));
  BandDescription& band = product.image.bands[0];
  if (product.image.bands.size() > 1 || band.isInteger)
  {
    return std::nullopt;
  }
  product.image.files = FilesOf(*product.image.dataset);
  band.label = parts.str(1);
  band.quantity = "intensity";
  return product;
}

} // namespace otb::sar

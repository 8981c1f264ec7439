// SPDX-License-Identifier: Apache-2.0
#include "otbSARPicture.h"

#include "otbSARError.h"
#include "otbSARGdal.h"

#include <cpl_string.h>

#include <cmath>

namespace otb::sar
{

Colour ShadeOf(double share)
{
  constexpr std::array<Colour, 3> stops{{{255, 247, 205}, {245, 140, 50}, {110, 0, 30}}};
  if (std::isnan(share))
  {
    return LeftOutColour;
  }
  const double place = 2 * std::clamp(share, 0.0, 1.0);
  const int first = place < 1 ? 0 : 1;
  Colour colour{};
  std::transform(stops[first].begin(), stops[first].end(), stops[first + 1].begin(), colour.begin(),
                 [&](int from, int to) { return static_cast<std::uint8_t>(from + (place - first) * (to - from)); });
  return colour;
}

std::string ToDataUrl(std::vector<Colour> colours, Index width, PictureFormat format)
{
  const char* type = format == PictureFormat::Png ? "png" : "jpeg";
  const auto columns = static_cast<int>(width);
  const auto rows = static_cast<int>(static_cast<Index>(colours.size()) / width);
  const std::string name = Text("/vsimem/sardetection-", static_cast<const void*>(colours.data()), ".", type);
  const GdalFailures failures;
  const GDALDatasetUniquePtr memory(
      GetGDALDriverManager()->GetDriverByName("MEM")->Create("", columns, rows, 3, GDT_Byte, nullptr));
  const CPLErr written = memory->RasterIO(GF_Write, 0, 0, columns, rows, colours.data(), columns, rows, GDT_Byte, 3,
                                          nullptr, 3, 3 * width, 1, nullptr);
  GDALClose(GetGDALDriverManager()->GetDriverByName(type)->CreateCopy(name.c_str(), memory.get(), FALSE, nullptr,
                                                                      nullptr, nullptr));
  vsi_l_offset size = 0;
  const std::unique_ptr<GByte, decltype(&VSIFree)> bytes(VSIGetMemFileBuffer(name.c_str(), &size, TRUE), VSIFree);
  if (written != CE_None || !bytes)
  {
    throw Error("Cannot draw the report's pictures (", failures.First(), "). Leave out -outreport.");
  }
  const std::unique_ptr<char, decltype(&VSIFree)> text(CPLBase64Encode(static_cast<int>(size), bytes.get()), VSIFree);
  return Text("data:image/", type, ";base64,", text.get());
}

} // namespace otb::sar

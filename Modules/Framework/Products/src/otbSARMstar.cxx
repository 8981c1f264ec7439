// SPDX-License-Identifier: Apache-2.0
// An MSTAR chip in Phoenix format: lines of "key= value", then all amplitudes and all phases as big-endian floats.
// OTB's own reader crashes on it.
#include "otbSARError.h"
#include "otbSARNumberParsing.h"
#include "otbSARFormats.h"
#include "otbSARProductFiles.h"

#include <boost/endian/conversion.hpp>

#include <cmath>

namespace otb::sar
{
namespace
{

class PhoenixHeader
{
public:
  PhoenixHeader(std::string file, const std::string& bytes)
    : m_File(std::move(file)), m_Text(bytes.substr(0, bytes.find("[EndofPhoenixHeader]")))
  {
  }

  /** The first word of a value. */
  std::string Word(const char* key) const
  {
    const std::size_t line = m_Text.find(Text("\n", key, "="));
    const std::size_t start =
        m_Text.find_first_not_of(' ', line == std::string::npos ? line : m_Text.find('=', line) + 1);
    return start == std::string::npos ? "" : m_Text.substr(start, m_Text.find_first_of(" \r\n", start) - start);
  }

  std::optional<double> Positive(const char* key) const
  {
    const std::optional<double> value = NumberFrom(Word(key));
    return value > 0 ? value : std::nullopt;
  }

  int Count(const char* key) const
  {
    const double value = Positive(key).value_or(0);
    if (value < 1 || value > 1e6 || value != std::floor(value))
    {
      ThrowDamaged(m_File, Text("it has no valid ", key));
    }
    return static_cast<int>(value);
  }

private:
  std::string m_File;
  std::string m_Text;
};

} // namespace

std::optional<Product> OpenMstar(const ProductRequest& request)
{
  if (request.head.substr(0, 32).find("[PhoenixHeader") == std::string::npos)
  {
    return std::nullopt;
  }
  const std::string bytes = ReadSmallFile(request.path);
  const PhoenixHeader header(request.path, bytes);
  const int width = header.Count("NumberOfColumns");
  const int height = header.Count("NumberOfRows");
  const Index start = header.Count("PhoenixHeaderLength") +
                      (header.Positive("native_header_length") ? header.Count("native_header_length") : 0);
  const Index count = Index{width} * height;
  if (static_cast<Index>(bytes.size()) != start + 8 * count)
  {
    throw Error("Cannot read ", request.path, ": it has ", bytes.size(), " bytes, and an MSTAR chip of its size has ",
                start + 8 * count, ". Give a whole chip; full scenes are not supported.");
  }
  const auto valueAt = [&](Index index)
  {
    return boost::endian::endian_load<float, 4, boost::endian::order::big>(
        reinterpret_cast<const unsigned char*>(bytes.data()) + start + 4 * index);
  };
  std::vector<ComplexPixel> pixels(count);
  for (Index index = 0; index < count; ++index)
  {
    pixels[index] = valueAt(index) * ComplexPixel(std::cos(valueAt(count + index)), std::sin(valueAt(count + index)));
  }
  const std::shared_ptr<GDALDataset> dataset(
      GetGDALDriverManager()->GetDriverByName("MEM")->Create("", width, height, 1, GDT_CFloat32, nullptr));
  if (!dataset || dataset->GetRasterBand(1)->RasterIO(GF_Write, 0, 0, width, height, pixels.data(), width, height,
                                                      GDT_CFloat32, 0, 0, nullptr) != CE_None)
  {
    throw std::bad_alloc();
  }

  Product product;
  product.name = "an MSTAR chip";
  product.image = DescribeDataset(dataset);
  product.image.bands[0].label = header.Word("Polarization");
  product.image.georeferencing.azimuth = Axis::Columns;
  product.resolutions = {header.Positive("RangeResolution"), header.Positive("CrossRangeResolution")};
  product.spacings = {header.Positive("RangePixelSpacing"), header.Positive("CrossRangePixelSpacing")};
  if (const auto [range, azimuth] = product.spacings; range && azimuth)
  {
    product.image.georeferencing.pixelSize = Point{*azimuth, *range};
  }
  if (const std::optional<double> gigahertz = header.Positive("CenterFrequency"))
  {
    product.wavelength = SpeedOfLight / (1e9 * *gigahertz);
  }
  return product;
}

} // namespace otb::sar

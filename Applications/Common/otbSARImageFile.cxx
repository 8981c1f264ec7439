// SPDX-License-Identifier: Apache-2.0
#include "otbSARImageFile.h"

#include "otbSARError.h"

#include <boost/algorithm/string/predicate.hpp>
#include <otbLogger.h>

#include <mutex>

namespace otb::sar
{
namespace
{

BandsImage& OpenWithOtb(Wrapper::InputImageParameter& parameter)
{
  // I and Q of each frame, and an alpha band. OTB takes minutes to open a file of many more.
  constexpr int mostBands = 2 * MostFrames + 1;
  const std::string fileName = parameter.GetFileName();
  const GDALDatasetUniquePtr dataset = TryOpen(fileName.substr(0, fileName.find('?')), GDAL_OF_RASTER);
  if (dataset && dataset->GetRasterCount() > mostBands)
  {
    throw Error(fileName, " has ", dataset->GetRasterCount(), " bands, and the limit is ", mostBands,
                ". Take out those that you need with gdal_translate -b.");
  }
  // OTB warns that it reads a complex file as pairs of reals, which is just what is wanted.
  static std::mutex oneLogger;
  const std::lock_guard lock(oneLogger);
  Logger& logger = *Logger::Instance();
  const auto restore = [level = logger.GetPriorityLevel()](Logger* quiet) { quiet->SetPriorityLevel(level); };
  const std::unique_ptr<Logger, decltype(restore)> scope(&logger, restore);
  if (dataset && dataset->GetRasterCount() > 0 &&
      GDALDataTypeIsComplex(dataset->GetRasterBand(1)->GetRasterDataType()) != FALSE)
  {
    logger.SetPriorityLevel(Logger::CRITICAL);
  }
  BandsImage& image = *parameter.GetFloatVectorImage();
  image.UpdateOutputInformation();
  return image;
}

ImageFile OpenPlainImage(Wrapper::InputImageParameter& parameter)
{
  ImageFile file;
  try
  {
    file.image = &OpenWithOtb(parameter);
  }
  catch (const itk::ExceptionObject&)
  {
    // GDAL knows more pixel types than OTB.
    file.description = DescribeImage(nullptr, parameter.GetFileName());
    if (!file.description.dataset)
    {
      throw;
    }
    file.image = ModelOf(file.description);
    return file;
  }
  file.description = DescribeImage(file.image, parameter.GetFileName());
  return file;
}

/** OTB has a sensor model for a Sentinel-1 measurement. The outputs carry it, for OTB's other applications. */
void AdoptSensorModel(Wrapper::InputImageParameter& parameter, ImageFile& file)
{
  try
  {
    if (BandsImage& image = OpenWithOtb(parameter); WholeImage(image) == file.Whole())
    {
      file.image = &image;
      file.description.georeferencing.sensor = Georeferencing::FromImage(image).sensor;
    }
  }
  catch (const itk::ExceptionObject&)
  {
    // The product is placed without it.
  }
}

/** Nothing if the name has reader options, which ask for the file as OTB reads it. */
std::optional<Product> ProductNamed(const std::string& fileName, const std::string& swath)
{
  const std::string path = fileName.substr(0, fileName.find('?'));
  const bool hasOptions = fileName.find('=', path.size()) != std::string::npos;
  if (path.empty() || (hasOptions && TryOpen(path, GDAL_OF_RASTER)))
  {
    return std::nullopt;
  }
  std::optional<Product> product = OpenProduct(path, swath);
  if (product && hasOptions)
  {
    throw Error("Reader options do not apply to ", product->name, ". Leave out all from the ? on.");
  }
  return product;
}

} // namespace

ImageFile OpenImageFile(Wrapper::InputImageParameter& parameter, const SwathChoice& swath)
{
  const std::string fileName = parameter.GetFileName();
  const std::optional<Product> product = ProductNamed(fileName, swath.name);
  ImageFile file = product ? ImageFile{ModelOf(product->image), product->image, std::make_shared<Product>(*product)}
                           : OpenPlainImage(parameter);
  if (!swath.name.empty() && (!product || product->swaths.empty()))
  {
    throw Error("The image has no swaths. Leave out -swath, or name a whole product.");
  }
  if (product)
  {
    file.description.findings.Add(product->Describe(swath));
    if (product->acquisition && boost::iends_with(fileName, ".tiff"))
    {
      AdoptSensorModel(parameter, file);
    }
  }
  return file;
}

} // namespace otb::sar

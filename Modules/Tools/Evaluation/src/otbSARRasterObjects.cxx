// SPDX-License-Identifier: Apache-2.0
#include "otbSARRasterObjects.h"

#include "otbSARDatasetReader.h"
#include "otbSARLabeller.h"
#include "otbSARTruncation.h"

namespace otb::sar
{

Index FindRasterObjects(const std::shared_ptr<GDALDataset>& dataset, const std::vector<float>& thresholds, Index gap,
                        const ObjectReceiver& receiver, const std::function<void(double)>& progress)
{
  RequireWhole(*dataset);
  const Rect image = WholeDataset(*dataset);
  GDALRasterBand& band = *dataset->GetRasterBand(1);
  const float declared = AsStored(DeclaredNoData(band)).value_or(LeftOut);
  std::vector<Labeller> labellers;
  for (std::size_t index = 0; index < thresholds.size(); ++index)
  {
    labellers.emplace_back(image.width, gap, [&receiver, index](const Blob& blob) { receiver(index, blob); });
  }
  const float lowest = *std::min_element(thresholds.begin(), thresholds.end());
  DatasetReader::Handle reader(dataset, {1});
  Index valid = 0;
  for (Index y = 0; y < image.height; ++y)
  {
    const PlaneView<const float> row = reader.Read({0, y, image.width, 1});
    for (Index x = 0; x < image.width; ++x)
    {
      const float value = *row.At(x, y);
      const bool isValid = !std::isnan(value) && value != declared;
      valid += isValid ? 1 : 0;
      for (std::size_t index = 0; isValid && value >= lowest && index < thresholds.size(); ++index)
      {
        if (value >= thresholds[index])
        {
          labellers[index].Add({y, x, x, value});
        }
      }
    }
    if (y % 256 == 0)
    {
      progress(static_cast<double>(y) / static_cast<double>(image.height));
    }
  }
  std::for_each(labellers.begin(), labellers.end(), std::mem_fn(&Labeller::Finish));
  return valid;
}

} // namespace otb::sar

// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputScene.h"

#include "otbSARError.h"
#include "otbSARFill.h"
#include "otbSARInputOptions.h"
#include "otbSARReadingImageFilter.h"

namespace otb::sar
{
namespace
{

GroundModel GroundOf(const InputImage& input, std::optional<Point> pixelSize)
{
  Georeferencing georeferencing = input.description.georeferencing;
  georeferencing.pixelSize = pixelSize;
  return {georeferencing, input.Whole()};
}

/** Gives a reading filter its pixels: straight from GDAL where that can be, else through OTB's pipeline. */
template <class TImage>
void ConnectSource(ReadingImageFilter<TImage>& filter, const InputImage& input, TileCost& cost)
{
  constexpr bool takesAllBands = std::is_same_v<TImage, BandsImage>;
  const ImageDescription& description = input.description;
  PixelFormat format = input.radiometry.format;
  if (description.isReadAsStored)
  {
    const Index bandsPerValue = description.bands[input.radiometry.band].isComplex ? 1 : format.Parts();
    const auto bands = static_cast<int>(takesAllBands ? description.bands.size() : bandsPerValue);
    const DatasetReader reader(description.dataset, input.radiometry.band, bands, description.palette);
    cost.readsWholeRows = cost.readsWholeRows || reader.ReadsWholeRows();
    filter.SetInput(reader, input.image);
    format.component = 0;
  }
  else
  {
    filter.SetInput(input.image);
    cost.margin = FillMargin;
    // OTB holds every band as a float, and half as much again while it reads.
    cost.bytesPerPixel += Index{6} * input.image->GetNumberOfComponentsPerPixel();
  }
  filter.SetPixelFormat(format);
  // A flag of the masks, and the filter's output.
  cost.bytesPerPixel +=
      1 + Index{sizeof(typename TImage::InternalPixelType)} * (takesAllBands ? description.bands.size() : 1);
}

} // namespace

InputScene::InputScene(const Options& options, RunLog& log, const InputImage& first, const Rect& window)
  : m_Log(log),
    m_UsesValidityMasks(!EQUAL(options.GetText("nodata").c_str(), "none")),
    m_Ground(GroundOf(first, GetPixelSize(options))),
    m_FirstFile(first.description.files.empty() ? "" : first.description.files.back())
{
  if (const MaskOptions mask = GetMaskOptions(options); !mask.path.empty())
  {
    const OpenedMask opened = OpenMask(mask, m_Ground);
    m_Log.Add({{}, opened.warnings});
    m_UserMask = opened.mask;
    m_Files = opened.files;
  }
  if (!(window == first.Whole()))
  {
    m_Ground = {m_Ground.Source().From(window.x, window.y), {0, 0, window.width, window.height}};
  }
}

template <class TImage>
TImage* InputScene::Add(const InputImage& input, const Rect& window, UserMask userMask)
{
  const auto filter = ReadingImageFilter<TImage>::New();
  ConnectSource(*filter, input, m_ReadingCost);
  filter->SetWindow(window);
  if (m_UsesValidityMasks && input.description.bands[input.radiometry.band].hasValidityMask)
  {
    m_Log.Note(Text("The pixels that the alpha or mask band of ", input.name, " marks as invalid are left out."));
    for (const std::shared_ptr<Mask>& mask : ValidityMasks(input.description.dataset, input.radiometry.band))
    {
      filter->AddMask(mask);
    }
  }
  if (m_UserMask && userMask == UserMask::Applied)
  {
    filter->AddMask(m_UserMask);
  }
  filter->UpdateOutputInformation();

  m_Readers.emplace_back(filter.GetPointer());
  m_Images.push_back(filter->GetOutput());
  m_StoredScales.push_back(input.radiometry.format.scale);
  m_Files.insert(m_Files.end(), input.description.files.begin(), input.description.files.end());
  return filter->GetOutput();
}

template FloatImage* InputScene::Add(const InputImage&, const Rect&, UserMask);
template BandsImage* InputScene::Add(const InputImage&, const Rect&, UserMask);
template ComplexImage* InputScene::Add(const InputImage&, const Rect&, UserMask);

void InputScene::AddMargin(Index margin)
{
  m_ReadingCost.margin += margin;
}

void InputScene::CoarsenGround(Point step, const Rect& image)
{
  m_Ground = {m_Ground.Source().From(0, 0, step), image};
}

} // namespace otb::sar

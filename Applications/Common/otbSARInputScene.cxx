// SPDX-License-Identifier: Apache-2.0
#include "otbSARInputScene.h"

#include "otbSARBorderNoise.h"
#include "otbSARError.h"
#include "otbSARFill.h"
#include "otbSARInputOptions.h"
#include "otbSARRegistrationImageFilter.h"

#include <numeric>

namespace otb::sar
{
namespace
{

GroundModel GroundOf(const InputImage& input, const Options& options, RunLog& log)
{
  const Georeferencing georeferencing = WithPixelSize(options, input.description.georeferencing);
  const HeightChoice height = GetHeight(options);
  // The coastline takes time to read, and rasters keep the image's own georeferencing.
  if (!options.IsGiven("mask") && !options.IsGiven("outvec") && !options.IsGiven("outreport") &&
      !options.IsGiven("land") && !options.IsGiven("outtracks"))
  {
    if (!options.IsAuto("height"))
    {
      log.Warn("-height has no effect without a mask or objects to place.");
    }
    return {georeferencing, input.Whole()};
  }
  GroundModel ground(georeferencing, input.Whole(), height);
  log.Add(ground.Describe());
  return ground;
}

/** Gives a reading filter its pixels: straight from GDAL where that can be, else through OTB's pipeline. */
template <class TImage>
void ConnectSource(ReadingImageFilter<TImage>& filter, const InputImage& input, bool readsAll, TileCost& cost)
{
  constexpr bool takesAllBands = std::is_same_v<TImage, BandsImage>;
  const ImageDescription& description = input.description;
  PixelFormat format = input.radiometry.format;
  if (description.isReadAsStored)
  {
    const Index bandsPerValue = input.Band().isComplex ? 1 : format.Parts();
    const auto bands = static_cast<int>(takesAllBands ? description.bands.size() : bandsPerValue);
    DatasetReader reader = input.bandFile
                               ? DatasetReader(input.bandFile, 0, 1)
                               : DatasetReader(description.dataset, input.radiometry.band, bands, description.palette);
    if (readsAll)
    {
      reader.KeepDecodedBlocks();
    }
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

/** A step that `land` hides is a coast. It may be null. */
std::vector<Rect> BorderNoiseOf(const InputImage& input, const std::shared_ptr<Mask>& land)
{
  const auto filter = AmplitudeImageFilter::New();
  TileCost cost{0, 0};
  ConnectSource(*filter, input, /*readsAll=*/false, cost);
  if (land)
  {
    filter->AddMask(land);
  }
  // Each further thread would open the file anew, for a few small blocks.
  UseOneThread(*filter);
  filter->UpdateOutputInformation();
  return FindBorderNoise(SceneOf(*filter->GetOutput()));
}

/** A mask of one image, on another whose pixels lie `right` and `down` from the same pixels of that one. */
class MovedMask : public Mask
{
public:
  MovedMask(std::shared_ptr<Mask> mask, Index right, Index down) : m_Mask(std::move(mask)), m_Right(right), m_Down(down)
  {
  }

  void Draw(const PlaneView<std::uint8_t>& flags) override
  {
    m_Mask->Draw({flags.data, flags.rect.Moved(-m_Right, -m_Down)});
  }

private:
  std::shared_ptr<Mask> m_Mask;
  Index m_Right;
  Index m_Down;
};

} // namespace

InputScene::InputScene(const Options& options, RunLog& log, const InputImage& first, const Rect& window)
  : m_Log(log),
    m_UsesValidityMasks(!EQUAL(options.GetText("nodata").c_str(), "none")),
    m_Window(window),
    m_Ground(GroundOf(first, options, log)),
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
    m_Ground = m_Ground.Part(window.x, window.y, {1, 1}, {0, 0, window.width, window.height});
  }
}

std::vector<std::shared_ptr<Mask>> InputScene::OwnMasksOf(const InputImage& input, UserMask userMask) const
{
  std::vector<std::shared_ptr<Mask>> masks;
  if (m_UsesValidityMasks && input.Band().hasValidityMask)
  {
    m_Log.Note(Text("The pixels that the alpha or mask band of ", input.name, " marks as invalid are left out."));
    masks = ValidityMasks(input.description.dataset, input.radiometry.band);
  }
  if (m_UsesValidityMasks && input.product && !input.product->invalidSamples.empty())
  {
    masks.push_back(MaskOfRectangles(input.product->invalidSamples));
  }
  if (const std::vector<Rect> noise = input.radiometry.mayHaveBorderNoise
                                          ? BorderNoiseOf(input, userMask == UserMask::Applied ? m_UserMask : nullptr)
                                          : std::vector<Rect>();
      !noise.empty())
  {
    const Index area =
        std::transform_reduce(noise.begin(), noise.end(), Index{0}, std::plus(), std::mem_fn(&Rect::Area));
    m_Log.Warn(Text("The edge of ", input.name,
                    " has a straight strip far darker than the scene. It is taken for border "
                    "noise, and about ",
                    area, " pixels are left out. If it is a sea, give -nodata a value."));
    masks.push_back(MaskOfRectangles(noise));
  }
  return masks;
}

template <class TImage>
typename ReadingImageFilter<TImage>::Pointer InputScene::ReaderOf(const InputImage& input, const Rect& window,
                                                                  UserMask userMask, TileCost& cost) const
{
  auto filter = ReadingImageFilter<TImage>::New();
  ConnectSource(*filter, input, /*readsAll=*/true, cost);
  filter->SetWindow(window);
  if (input.ramp)
  {
    filter->SetRamp(*input.ramp);
  }
  for (const std::shared_ptr<Mask>& mask : OwnMasksOf(input, userMask))
  {
    filter->AddMask(mask);
  }
  if (m_UserMask && userMask == UserMask::Applied)
  {
    filter->AddMask(window == m_Window
                        ? m_UserMask
                        : std::make_shared<MovedMask>(m_UserMask, window.x - m_Window.x, window.y - m_Window.y));
  }
  filter->UpdateOutputInformation();
  return filter;
}

template AmplitudeImageFilter::Pointer InputScene::ReaderOf<FloatImage>(const InputImage&, const Rect&, UserMask,
                                                                        TileCost&) const;
template ReadingImageFilter<BandsImage>::Pointer InputScene::ReaderOf<BandsImage>(const InputImage&, const Rect&,
                                                                                  UserMask, TileCost&) const;

template <class TImage>
TImage* InputScene::Add(const InputImage& input, const Rect& window, UserMask userMask)
{
  const auto filter = ReaderOf<TImage>(input, window, userMask, m_ReadingCost);
  m_Readers.emplace_back(filter.GetPointer());
  m_Images.push_back(filter->GetOutput());
  m_Inputs.push_back(input);
  m_Files.insert(m_Files.end(), input.description.files.begin(), input.description.files.end());
  return filter->GetOutput();
}

template FloatImage* InputScene::Add(const InputImage&, const Rect&, UserMask);
template BandsImage* InputScene::Add(const InputImage&, const Rect&, UserMask);
template ComplexImage* InputScene::Add(const InputImage&, const Rect&, UserMask);

FloatImage* InputScene::Unmasked(std::size_t index)
{
  const auto copy = dynamic_cast<AmplitudeImageFilter&>(*m_Readers.at(index)).CopyWithout(m_UserMask);
  copy->UpdateOutputInformation();
  m_Readers.emplace_back(copy.GetPointer());
  return copy->GetOutput();
}

void InputScene::LeaveOut(const std::shared_ptr<Mask>& mask)
{
  for (std::size_t index = 0; index < m_Images.size(); ++index)
  {
    auto& reader = dynamic_cast<AmplitudeImageFilter&>(*m_Readers[index]);
    reader.AddMask(mask);
    reader.UpdateOutputInformation();
  }
}

void InputScene::Register(std::size_t index, const Options& options)
{
  const auto groundOf = [&](const InputImage& input)
  { return GroundModel(input.description.georeferencing, input.Whole(), GetHeight(options)); };
  const GridMapping mapping(groundOf(m_Inputs[0]), groundOf(m_Inputs.at(index)));
  const auto filter = RegistrationImageFilter::New();
  Findings findings;
  findings.Add(filter->Align(*Unmasked(0), *Image<FloatImage>(index), mapping), m_Inputs[index].name + ": ");
  m_Log.Add(findings);
  filter->UpdateOutputInformation();
  m_Readers.emplace_back(filter.GetPointer());
  m_Images[index] = filter->GetOutput();
  // Its output, a copy of the reference, and as much of the image again where that is turned.
  m_ReadingCost.bytesPerPixel += 14;
}

void InputScene::AddMargin(Index margin)
{
  m_ReadingCost.margin += margin;
}

void InputScene::CoarsenGround(Point step, const Rect& image)
{
  m_Ground = m_Ground.Part(0, 0, step, image);
}

} // namespace otb::sar

// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"

#include "otbSARError.h"

namespace otb::sar
{
namespace
{

Report DescribeGround(const GroundModel& ground, bool pixelSizeGiven)
{
  Report report;
  if (ground.IsPlaced())
  {
    report.findings.push_back(Text("The image is placed by ", ground.Method(), ". Object sizes are in metres."));
    if (pixelSizeGiven)
    {
      report.warnings.emplace_back("-pixelsize is not used, since the georeferencing gives the size.");
    }
    return report;
  }
  report.findings.push_back(Text("The image is not georeferenced, so objects have no lon and lat. Their sizes are in ",
                                 ground.KnowsMetres() ? "metres." : "pixels; set -pixelsize to have metres."));
  if (!ground.Method().empty())
  {
    report.warnings.push_back(Text("The image cannot be placed on Earth by ", ground.Method(),
                                   ". Mend its georeferencing with gdal_edit.py."));
  }
  return report;
}

/** The smallest rectangle that holds what the outputs ask for. Objects are always those of the whole image. */
Rect RegionToProcess(const Rect& image, const RasterWriter* mask, const RasterWriter* score, bool objects)
{
  if (objects)
  {
    return image;
  }
  const Rect a = (mask != nullptr ? mask : score)->Request().box;
  const Rect b = (score != nullptr ? score : mask)->Request().box;
  return Rect::Between(std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.Right(), b.Right()),
                       std::max(a.Bottom(), b.Bottom()));
}

/** ITK's messages start with the name and address of the object that failed. */
std::string CauseOf(const itk::ExceptionObject& exception)
{
  std::string cause = exception.GetDescription();
  if (const std::size_t end = cause.find("): "); cause.rfind("itk::ERROR", 0) == 0 && end != std::string::npos)
  {
    cause.erase(0, end + 3);
  }
  std::replace(cause.begin(), cause.end(), '\n', ' ');
  return cause;
}

} // namespace

void DetectorApplication::RunDetector(CFARImageFilter& detector, const std::string& inputKey)
{
  Configure(detector);
  const ObjectRules rules = GetObjectRules();
  try
  {
    const Input input = OpenInput(inputKey);
    detector.SetInput(input.amplitude->GetOutput());
    m_Pipeline = {input.amplitude.GetPointer(), &detector};
    Publish("out", detector.GetMaskOutput());
    Publish("outscore", detector.GetScoreOutput());
    if (WritesFiles())
    {
      WriteOutputs(detector, input, rules);
    }
  }
  catch (const itk::MemoryAllocationError&)
  {
    throw std::bad_alloc();
  }
  catch (const itk::ExceptionObject& exception)
  {
    throw Error("Cannot read -", inputKey, " (", CauseOf(exception),
                "). Check that it names a whole image, in a format that GDAL reads.");
  }
}

DetectorApplication::Input DetectorApplication::OpenInput(const std::string& key)
{
  const ReadingOptions reading = GetReadingOptions();
  const MaskOptions maskOptions = GetMaskOptions();
  const std::optional<Point> pixelSize = GetPixelSize();

  BandsImage& image = *GetParameterImage(key);
  image.UpdateOutputInformation();
  ImageDescription description = DescribeImage(image, GetParameterString(key));
  description.georeferencing.pixelSize = pixelSize;
  Input input{AmplitudeImageFilter::New(), GroundModel(description.georeferencing, WholeImage(image)),
              description.files};

  const Radiometry radiometry = ChooseRadiometry(description.bands, reading, SceneOf(image));
  Log(radiometry.report);
  Log(DescribeGround(input.ground, pixelSize.has_value()));
  input.amplitude->SetInput(&image);
  input.amplitude->SetPixelFormat(radiometry.format);
  if (description.bands[radiometry.band].hasValidityMask && reading.findNoData)
  {
    Log({{"The pixels that the image's alpha or mask band marks as invalid are left out."}, {}});
    input.amplitude->AddMask(ValidityMask(description.dataset, radiometry.band));
  }
  if (!maskOptions.path.empty())
  {
    const OpenedMask opened = OpenMask(maskOptions, input.ground);
    Log({{}, opened.warnings});
    input.amplitude->AddMask(opened.mask);
    input.files.insert(input.files.end(), opened.files.begin(), opened.files.end());
  }
  return input;
}

void DetectorApplication::Fit(CFARImageFilter& detector)
{
  const Progress::Pointer progress = StartProgress("Fitting the clutter");
  const auto observer = progress->Follow(detector);
  detector.UpdateOutputInformation();
  detector.RemoveObserver(observer);
  progress->Finish();
  Log(detector.GetFitReport());
}

void DetectorApplication::WriteOutputs(CFARImageFilter& detector, const Input& input, const ObjectRules& rules)
{
  StagedOutputs outputs(input.files);
  const auto mask = OpenRaster("out", outputs, input.ground, false, MaskNoData);
  const auto score = OpenRaster("outscore", outputs, input.ground, true, ScoreNoData);
  const auto objects = OpenObjects("outvec", outputs, input.ground, {"score", "peak"});
  detector.SetScoreEnabled(score || objects);
  Fit(detector);

  // The pixels as stored and as floats; then amplitude, decibels, masks, opening; then the score.
  const Index components = input.amplitude->GetInput()->GetNumberOfComponentsPerPixel();
  const TileCost cost{detector.GetMargin() + input.amplitude->GetMargin(),
                      6 * components + (detector.GetOpeningRadius() > 0 ? 16 : 8) +
                          (detector.GetScoreEnabled() ? 4 : 0)};
  const Rect region = RegionToProcess(input.ground.Image(), mask.get(), score.get(), objects != nullptr);
  DetectionTally tally(region, rules, objects.get());
  Stream(region, cost, {mask.get(), score.get()}, "Detecting",
         [&](const Rect& tile)
         {
           Pull(*detector.GetMaskOutput(), tile);
           const PlaneView<const std::uint8_t> decisions = BufferOf(*detector.GetMaskOutput());
           const PlaneView<const float> scores = BufferOf(*detector.GetScoreOutput());
           if (mask)
           {
             mask->Write(decisions, tile);
           }
           if (score)
           {
             score->Write(scores, tile);
           }
           tally.Add(tile, decisions, scores, BufferOf(*detector.GetInput()));
         });
  tally.Finish();
  outputs.Commit();
  detector.SetScoreEnabled(true);
  Log({{tally.Summary(detector.GetPfa())}, {}});
}

} // namespace otb::sar

// SPDX-License-Identifier: Apache-2.0
#include "otbSARPolarisationOptions.h"

#include "otbSARCombinedDetectionImageFilter.h"
#include "otbSARDetectorOptions.h"
#include "otbSARError.h"

namespace otb::sar
{

void AddPolarisationOptions(Options& options, bool isAutomatic)
{
  std::vector<std::pair<std::string, std::string>> choices{
      {"none", "Use one"}, {"or", "A target may stand out in either"}, {"and", "It must stand out in both"}};
  if (isAutomatic)
  {
    choices.insert(choices.begin(), {"auto", "As or, if there are two and -channel does not choose one"});
  }
  options.StartGroup("Two polarisations");
  options.AddChoices(
      "combine", "Combination",
      "How to use a second polarisation: -in2, or else the second band of -in. The false-alarm rate is that of "
      "both together.",
      choices);
  options.AddImageInput("in2", "Second polarisation", "On the grid of the first.").SetMandatory(false);
}

InputScene ReadOneOrTwoPolarisations(const Options& options, const Inputs& inputs)
{
  if (options.GetString("combine") == "auto")
  {
    return inputs.ReadAllPolarisations("in", "in2");
  }
  if (options.GetString("combine") != "none")
  {
    return inputs.ReadPolarisations("in", "in2", /*needsBoth=*/options.GetString("combine") == "and");
  }
  if (options.IsGiven("in2"))
  {
    throw Error("-in2 needs a way to combine it with -in. Give -combine or, or -combine and.");
  }
  return inputs.ReadAmplitudes("in");
}

CFARImageFilter::Pointer DetectorOfPolarisations(const Options& options, InputScene& scene, const DetectorMaker& make,
                                                 const Ring& automatic)
{
  if (scene.Images().size() == 1)
  {
    return make(scene.Image<FloatImage>(0), scene.Input(0).radiometry.format.scale);
  }
  std::array<CFARImageFilter::Pointer, 2> detectors;
  for (std::size_t index = 0; index < detectors.size(); ++index)
  {
    detectors[index] = make(scene.Image<FloatImage>(index), scene.Input(index).radiometry.format.scale);
    ConfigureDetector(options, *detectors[index], automatic);
    // The opening belongs to the joint mask.
    detectors[index]->SetOpeningRadius(0);
  }
  scene.AddMargin(detectors[0]->GetMargin());
  const auto combined = CombinedDetectionImageFilter::New();
  combined->SetDetectors(detectors[0], detectors[1], /*needsBoth=*/options.GetString("combine") == "and");
  return combined.GetPointer();
}

} // namespace otb::sar

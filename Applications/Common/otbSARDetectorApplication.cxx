// SPDX-License-Identifier: Apache-2.0
#include "otbSARDetectorApplication.h"

#include "otbSARApplicationParts.h"
#include "otbSARDetectorOptions.h"
#include "otbSARDetectorRun.h"
#include "otbSARPolarisationOptions.h"

namespace otb::sar
{

DetectorApplication::DetectorApplication()
  : m_Parts(std::make_unique<ApplicationParts>(*this, [this](Progress& progress, const std::string& description)
                                               { AddProcess(&progress, description); }))
{
}

DetectorApplication::~DetectorApplication() = default;

void DetectorApplication::AddNumber(const std::string& key, const std::string& label, double byDefault,
                                    const std::string& description)
{
  m_Parts->options.AddNumber(key, label, Text(std::setprecision(15), byDefault), description);
}

void DetectorApplication::AddChoices(const std::string& key, const std::string& label, const std::string& description,
                                     const std::vector<std::pair<std::string, std::string>>& choices)
{
  m_Parts->options.AddChoices(key, label, description, choices);
}

void DetectorApplication::AddFlag(const std::string& key, const std::string& label, const std::string& description)
{
  m_Parts->options.AddFlag(key, label, description);
}

double DetectorApplication::GetReal(const std::string& key, double lowest, double highest) const
{
  return m_Parts->options.GetReal(key, lowest, highest);
}

int DetectorApplication::GetInteger(const std::string& key, int lowest, int highest) const
{
  return m_Parts->options.GetInteger(key, lowest, highest);
}

std::string DetectorApplication::GetChoice(const std::string& key) const
{
  return m_Parts->options.GetString(key);
}

bool DetectorApplication::GetFlag(const std::string& key) const
{
  return m_Parts->options.GetFlag(key);
}

void DetectorApplication::DoInit()
{
  Options& options = m_Parts->options;
  Help help = Describe();
  help.name = help.name.empty() ? GetNameOfClass() : help.name;
  options.Describe(help);
  SetDocAuthors(help.authors);
  AddImageOfDetector(options);
  AddDetectorOutputsAndRate(options, m_Parts->outputs);
  AddOptions();
  AddPolarisationOptions(options);
  AddDetectorOptions(options);
  options.SetExample({{"in", "scene.tif"}, {"outvec", "objects.gpkg"}});
}

void DetectorApplication::DoUpdateParameters()
{
  m_Parts->UpdateParameters();
}

void DetectorApplication::DoExecute()
{
  m_Parts->Execute([this] { Detect(); });
}

void DetectorApplication::AfterExecuteAndWriteOutputs()
{
  m_Parts->AfterExecuteAndWriteOutputs();
}

void DetectorApplication::Detect()
{
  const auto make = [this](const FloatImage* amplitudes, PixelScale /*scale*/) -> CFARImageFilter::Pointer
  {
    const AmplitudeDetector::Pointer detector = MakeDetector();
    if (!detector)
    {
      throw Error(GetName(), " made no detector. Mend its MakeDetector.");
    }
    detector->SetInput(amplitudes);
    return detector.GetPointer();
  };
  InputScene scene = ReadOneOrTwoPolarisations(m_Parts->options, m_Parts->inputs);
  const CFARImageFilter::Pointer detector = DetectorOfPolarisations(m_Parts->options, scene, make);
  ConfigureDetector(m_Parts->options, *detector);
  RunDetector(m_Parts->Context(), scene, *detector);
}

} // namespace otb::sar

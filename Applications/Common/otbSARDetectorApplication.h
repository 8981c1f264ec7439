// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARDetectorApplication_h
#define otbSARDetectorApplication_h

#include "otbSARAmplitudeDetector.h"
#include "otbSARHelp.h"

#include <otbWrapperApplication.h>
#include <otbWrapperApplicationFactory.h>

namespace otb::sar
{

class ApplicationParts;

/** The base of a plug-in's application, for a detector of one image.
 *
 * It has the options, inputs and outputs of SARGMMDetection, less `-components`: products, masks, two polarisations,
 * the rasters, the objects and the report. A derived class gives the help, its own options and the filter. Build it
 * with the CMake function `sardetection_add_detector`. */
class DetectorApplication : public Wrapper::Application
{
public:
  using Self = DetectorApplication;
  using Superclass = Wrapper::Application;
  using Pointer = itk::SmartPointer<Self>;
  itkTypeMacro(DetectorApplication, Application);

protected:
  DetectorApplication();
  ~DetectorApplication() override;

  virtual Help Describe() const = 0;
  /** The place for AddNumber, AddChoices and AddFlag. A key is of small letters and digits, and no shared option's. */
  virtual void AddOptions()
  {
  }
  /** A new filter with its own settings, for each polarisation. It is then given its input and the shared settings. */
  virtual AmplitudeDetector::Pointer MakeDetector() const = 0;

  /** `label` is what the front ends show. */
  void AddNumber(const std::string& key, const std::string& label, double byDefault, const std::string& description);
  /** Each choice is a key and a label. The first is the default. */
  void AddChoices(const std::string& key, const std::string& label, const std::string& description,
                  const std::vector<std::pair<std::string, std::string>>& choices);
  void AddFlag(const std::string& key, const std::string& label, const std::string& description);

  /** Both stop the run, with a message that names the option, unless all its text is a number in the range. */
  double GetReal(const std::string& key, double lowest, double highest) const;
  int GetInteger(const std::string& key, int lowest, int highest) const;
  /** The key of the choice. */
  std::string GetChoice(const std::string& key) const;
  bool GetFlag(const std::string& key) const;

private:
  void DoInit() final;
  void DoUpdateParameters() final;
  void DoExecute() final;
  void AfterExecuteAndWriteOutputs() final;
  void Detect();

  std::unique_ptr<ApplicationParts> m_Parts;
};

} // namespace otb::sar

#endif

// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApplication_h
#define otbSARApplication_h

#include "otbSARObjectWriter.h"
#include "otbSARProgress.h"
#include "otbSARRasterWriter.h"
#include "otbSARReport.h"
#include "otbSARStagedOutputs.h"

#include <otbWrapperApplication.h>

#include <functional>
#include <map>
#include <memory>
#include <set>

namespace otb::sar
{

/** The base of this module's applications: strict numbers, safe outputs, and one message for a failure.
 *
 * They write their files themselves, all in one pass and during Execute. With no file named, Execute only builds the
 * pipeline, so that the image outputs can feed another application in memory. */
class Application : public Wrapper::Application
{
protected:
  /** The work of the application. It throws Error. */
  virtual void Run() = 0;

  struct Help
  {
    std::string name;
    std::string summary;
    std::string description;
    std::string limitations;
    std::string references;
  };
  void Describe(const Help& help);
  /** Each is an option and its value. */
  void SetExample(const std::vector<std::pair<std::string, std::string>>& options);

  /** Numbers are text parameters, since OTB and QGIS change or drop values of the numeric ones. */
  void AddNumber(const std::string& key, const std::string& name, const std::string& byDefault,
                 const std::string& description);
  double GetReal(const std::string& key, double lowest, double highest) const;
  int GetInteger(const std::string& key, int lowest, int highest) const;

  /** Numbers with spaces or semicolons between them. Whole ones may have commas too. */
  std::vector<double> GetReals(const std::string& key, double lowest, double highest) const;
  std::vector<int> GetIntegers(const std::string& key, int lowest, int highest) const;
  /** Nothing for none or auto, whichever is the default. */
  std::optional<double> GetOptionalReal(const std::string& key, double lowest, double highest) const;
  /** The choices must have been added in the order of the enumeration. */
  template <class TEnumeration>
  TEnumeration GetChoice(const std::string& key) const
  {
    return static_cast<TEnumeration>(GetParameterInt(key));
  }
  /** Whether a number has another value than its default. */
  bool IsChanged(const std::string& key) const;

  /** Whether an optional parameter is switched on and has a value. */
  bool IsGiven(const std::string& key) const;

  /** Whether a number is left to the application. */
  bool IsAuto(const std::string& key) const;

  void AddOption(Wrapper::ParameterType type, const std::string& key, const std::string& name,
                 const std::string& description);

  /** The options that follow have this before their labels. OTB's own groups would put it into their keys too. */
  void StartGroup(const std::string& name);
  std::string InGroup(const std::string& label) const;
  /** The first choice is the default. Each is a key and a name. */
  void AddChoices(const std::string& key, const std::string& name, const std::string& description,
                  const std::vector<std::pair<std::string, std::string>>& choices);

  void AddRasterOutput(const std::string& key, const std::string& name, const std::string& description,
                       Wrapper::ImagePixelType type);
  void AddObjectOutput(const std::string& key, const std::string& name, const std::string& description);

  void AddTextOutput(const std::string& key, const std::string& name, const std::string& description);
  /** A number that other programs can read after the run. */
  void AddAnswer(const std::string& key, const std::string& name, const std::string& description);
  void SetAnswer(const std::string& key, double value);
  /** Every application has -ram, which Stream reads. */
  void AddMemoryLimit();

  /** Whether a file is named for any output. */
  bool WritesFiles() const;

  bool Writes(const std::string& key) const;
  /** Offers an image to other applications. */
  void Publish(const std::string& key, Wrapper::ImageBaseType* image);

  /** Both give null if no file is named. `image` tells the kind of pixel. */
  std::unique_ptr<RasterWriter> OpenRaster(const std::string& key, StagedOutputs& outputs, const GroundModel& ground,
                                           const AnyImage& image, std::optional<double> noData, int bands = 1);
  std::unique_ptr<ObjectWriter> OpenObjects(const std::string& key, StagedOutputs& outputs, const GroundModel& ground,
                                            const std::vector<ObjectField>& ownFields);

  /** Where to write a text output, if a file is named. */
  std::optional<std::filesystem::path> StageText(const std::string& key, StagedOutputs& outputs) const;
  static void WriteText(const std::filesystem::path& path, const std::string& text);
  /** Both at once. */
  void WriteText(const std::string& key, StagedOutputs& outputs, const std::function<std::string()>& text);

  /** Calls `process` for each tile of a region, row by row, and flushes the writers. */
  void Stream(const Rect& region, const TileCost& cost, const std::vector<RasterWriter*>& writers,
              const std::string& description, const std::function<void(const Rect&)>& process);

  Progress::Pointer StartProgress(const std::string& description);
  void Log(const Report& report);
  /** All that this run has logged, but for its progress. */
  const Report& Logged() const
  {
    return m_Logged;
  }
  /** A shell command with the options that the user has set. */
  std::string CommandLine();
  /** Throws what ITK has thrown, as an Error that names the input. */
  [[noreturn]] static void ThrowReadError(const std::string& name, const itk::ExceptionObject& exception);

private:
  void DoUpdateParameters() final;
  void DoExecute() final;
  void AfterExecuteAndWriteOutputs() final;
  void RestoreOutputs();

  std::map<std::string, std::string> m_Defaults;
  std::vector<std::string> m_OutputKeys;
  /** Outputs that are switched off after the run, so that OTB does not write them again. */
  std::set<std::string> m_Written;
  std::string m_Group;
  bool m_HasAnswered = false;
  Report m_Logged;
};

} // namespace otb::sar

#endif

// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARApplication_h
#define otbSARApplication_h

#include "otbSARObjectWriter.h"
#include "otbSAROptionsApplication.h"
#include "otbSARProgress.h"
#include "otbSARRasterWriter.h"
#include "otbSARFindings.h"
#include "otbSARStagedOutputs.h"

#include <functional>
#include <memory>
#include <set>

namespace otb::sar
{

/** The base of this module's applications: safe outputs, streaming, and one message for a failure.
 *
 * They write their files themselves, all in one pass and during Execute. With no file named, Execute only builds the
 * pipeline, so that the image outputs can feed another application in memory. */
class Application : public OptionsApplication
{
protected:
  /** The work of the application. It throws Error. */
  virtual void Run() = 0;

  void AddRasterOutput(const std::string& key, const std::string& name, const std::string& description,
                       Wrapper::ImagePixelType type);
  void AddObjectOutput(const std::string& key, const std::string& name, const std::string& description);

  void AddTextOutput(const std::string& key, const std::string& name, const std::string& description);
  /** A number that other programs can read after the run. */
  void AddAnswer(const std::string& key, const std::string& name, const std::string& description);
  void SetAnswer(const std::string& key, double value);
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

  /** Moves the outputs into place. It is the last step of a run. */
  void Commit(StagedOutputs& outputs);

  /** Calls `process` for each tile of a region, row by row, and flushes the writers. */
  void Stream(const Rect& region, const TileCost& cost, const std::vector<RasterWriter*>& writers,
              const std::string& description, const std::function<void(const Rect&)>& process);

  Progress::Pointer StartProgress(const std::string& description);
  void Log(const Findings& findings);
  /** All that this run has logged, but for its progress. */
  const Findings& Logged() const
  {
    return m_Logged;
  }
  /** Throws what ITK has thrown, as an Error that names the input. */
  [[noreturn]] static void ThrowReadError(const std::string& name, const itk::ExceptionObject& exception);

private:
  void DoUpdateParameters() final;
  void DoExecute() final;
  void AfterExecuteAndWriteOutputs() final;
  void RestoreOutputs();

  std::vector<std::string> m_OutputKeys;
  /** Outputs that are switched off after the run, so that OTB does not write them again. */
  std::set<std::string> m_Written;
  bool m_HasAnswered = false;
  Findings m_Logged;
};

} // namespace otb::sar

#endif

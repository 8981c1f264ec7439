// SPDX-License-Identifier: Apache-2.0
#ifndef otbSAROutputs_h
#define otbSAROutputs_h

#include "otbSARImageAccess.h"
#include "otbSAROptions.h"

#include <set>

namespace otb::sar
{

/** An application's output options: which of them name a file, and what it offers to its caller in memory.
 *
 * OutputFiles writes the files during Execute. OTB would write them again afterwards, so they are switched off from
 * EndRun until Restore. If OTB is about to write one that was named after the run, the application runs again. */
class Outputs
{
public:
  Outputs(Wrapper::Application& application, Options& options) : m_Application(application), m_Options(options)
  {
  }

  void AddRaster(const std::string& key, const std::string& name, const std::string& description,
                 Wrapper::ImagePixelType type = Wrapper::ImagePixelType_float);
  void AddObjects(const std::string& key, const std::string& name, const std::string& description);
  void AddText(const std::string& key, const std::string& name, const std::string& description);

  /** An answer is a number, or with ParameterType_String a word, that other programs can read after the run. */
  void AddAnswer(const std::string& key, const std::string& name, const std::string& description,
                 Wrapper::ParameterType type = Wrapper::ParameterType_Float);
  void SetAnswer(const std::string& key, double value);
  void SetAnswer(const std::string& key, const std::string& word);

  /** Whether a file is named for any output; and for one. */
  bool WritesFiles() const;
  bool Writes(const std::string& key) const;

  /** Offers a filter's output to other applications, and keeps its pipeline alive until the next run. */
  void Offer(const std::string& key, AnyImage& image);

  void BeginRun();
  void EndRun();
  void Restore();

  /** Throws Error if the run has neither written a file nor given an answer. */
  void RequireAny() const;

private:
  template <class TParameter>
  void AddFile(const std::string& key, const std::string& name, const std::string& description);
  /** The name of an output's file, and its type of pixel. */
  std::string RequestOf(const std::string& key) const;
  void NoteNamed();
  void BeforeWriting();

  Wrapper::Application& m_Application;
  Options& m_Options;
  /** The keys of the outputs that can name a file, and of those that did as the run began. */
  std::vector<std::string> m_FileKeys;
  std::set<std::string> m_Named;
  /** The RequestOf each output that the last run has written. */
  std::map<std::string, std::string> m_Written;
  bool m_HasEnded = false;
  bool m_HasAnswered = false;
  std::set<itk::ProcessObject::Pointer> m_Pipeline;
  /** That of a run which was repeated for a late output. Another application may be reading it. */
  std::set<itk::ProcessObject::Pointer> m_EarlierPipeline;
};

} // namespace otb::sar

#endif

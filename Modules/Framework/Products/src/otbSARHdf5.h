// SPDX-License-Identifier: Apache-2.0
#ifndef otbSARHdf5_h
#define otbSARHdf5_h

#include "otbSARFormats.h"
#include "otbSARVirtualImage.h"

namespace otb::sar
{

/** The arrays of an HDF5 file, by their full paths. What is missing or of another type reads as empty. */
class Hdf5
{
public:
  /** Nothing for a file of another format. Throws Error for one that is damaged. */
  static std::optional<Hdf5> Open(const ProductRequest& request);

  std::vector<std::string> GroupsIn(const std::string& group) const;
  std::vector<std::string> ArraysIn(const std::string& group) const;

  /** An array of more than a million values reads as empty too. */
  std::vector<double> Numbers(const std::string& array) const;
  std::optional<double> Number(const std::string& array) const;
  std::vector<std::string> Texts(const std::string& array) const;
  std::string Words(const std::string& array) const;
  /** Or the array's unit, for "units". */
  std::string Attribute(const std::string& array, const std::string& name) const;

  /** Each pair is a label and a two-dimensional array. Throws Error if they differ in size. */
  ImageDescription Image(const std::vector<std::pair<std::string, std::string>>& bands) const;

private:
  std::shared_ptr<GDALMDArray> Array(const std::string& path) const;

  std::string m_File;
  std::shared_ptr<GDALDataset> m_Dataset;
  std::shared_ptr<GDALGroup> m_Root;
};

} // namespace otb::sar

#endif
